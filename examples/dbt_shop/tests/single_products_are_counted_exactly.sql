-- A row: a frequent product whose count differs from a plain count of its orders.
select items[1] as product, count from {{ ref("product_sets") }} where size = 1
except
select product, count(distinct order_id) from {{ ref("order_lines") }} group by product
