{{ config(
    materialized="imsc",
    meta={"imsc": {
        "basket": "order_id", "item": "product", "min_support": 0.05,
        "event_time": "sold_at", "keep_last": "30 days", "exclude": ["apples"],
    }},
) }}

select order_id, product, sold_at from {{ ref("order_lines") }}
