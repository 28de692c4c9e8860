{# Takes the risers' items. One row: how many risers there are, and how many different items. #}
{% set joins_whole_sets = true %}
select count(distinct id) as risers, count(distinct item) as items from {{ risers }} as risers
