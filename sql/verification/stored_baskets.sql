{# Takes a model's own baskets. A row: a basket, with a number, its time and its items' codes. #}
select {{ sql.serial() }} as basket, event_time, items from {{ baskets }} as baskets
