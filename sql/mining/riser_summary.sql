{# Takes the risers' items. One row: how many risers there are, and how many different items. #}
select count(distinct id) as risers, count(distinct item) as items from {{ risers }} as risers
