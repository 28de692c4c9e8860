{# Takes a model's own baskets. A row: a basket, with a number, its time and its items' codes. #}
{% set joins_whole_sets = true %}
select {{ sql.serial() }} as basket, event_time, items from {{ baskets }} as baskets
