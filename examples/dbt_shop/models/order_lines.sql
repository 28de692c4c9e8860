{{ config(materialized="table") }}

select order_id, lower(product) as product, sold_at
from {{ source("till", "sales") }}
