{# Takes the itemsets from before a mine (or none) and from after it.
   A row: an itemset that has crossed the threshold. A count that was not stored is NULL. #}
{% set joins_whole_sets = true %}
{% if stored %}
with both_sides as (
    select coalesce(fresh.items, stored.items) as items, stored.count as old_count, fresh.count as new_count
    from {{ stored }} as stored
    full join {{ fresh }} as fresh on fresh.items = stored.items
)

select
    cast({{ run }} as bigint) as run,
    items,
    case when new_count >= {{ min_count }} then 'winner' else 'loser' end as change,
    old_count,
    new_count
from both_sides
where (coalesce(old_count, 0) >= {{ old_min_count }}) <> (coalesce(new_count, 0) >= {{ min_count }})
{% else %}
select
    cast({{ run }} as bigint) as run,
    items,
    cast('winner' as {{ sql.text() }}) as change,
    cast(0 as bigint) as old_count,
    count as new_count
from {{ fresh }} as fresh
where count >= {{ min_count }}
{% endif %}
