{{ config(
    materialized="imsc",
    meta={"imsc": {"basket": "order_id", "item": "product", "min_support": "2%"}},
) }}

select order_id, product from {{ ref("order_lines") }}
