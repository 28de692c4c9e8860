{# Winners and losers. #}
{% set joins_whole_sets = true %}

{# Takes recounted itemsets that stay, those that new ones replace, and the new ones; any may be none.
   A row: an itemset that has crossed the threshold. A count that was not found is NULL. #}
{% macro crossed() %}
with moved as (
{% if kept %}
    select id, size, items, old_count, count as new_count from {{ kept }} as kept
{% endif %}
{{ "    union all" if kept and fresh else "" }}
{% if fresh and replaced %}
    select
        fresh.id, fresh.size, coalesce(fresh.items, replaced.items) as items, replaced.old_count,
        coalesce(fresh.count, replaced.count) as new_count
    from (select * from {{ replaced }} as replaced where items is not null) as replaced
    full join (select * from {{ fresh }} as fresh where items is not null) as fresh on fresh.items = replaced.items
{% elif fresh %}
    select id, size, items, cast({{ "0" if is_first else "null" }} as bigint) as old_count, count as new_count from {{ fresh }} as fresh
{% endif %}
)

select id, size, items, old_count, new_count, coalesce(new_count, 0) >= {{ min_count }} as is_winner
from moved
where (coalesce(old_count, 0) >= {{ old_min_count }}) <> (coalesce(new_count, 0) >= {{ min_count }})
{% endmacro %}

{# Takes a run's changes, and the count in the delta (or none) of the winners that lack an old count.
   A row: a change with both counts. #}
{% macro with_old_counts() %}
select
    changes.items,
    coalesce(changes.old_count, changes.new_count{{ " - coalesce(deltas.count, 0)" if deltas else "" }}) as old_count,
    changes.new_count,
    changes.is_winner
from {{ changes }} as changes
{% if deltas %}
left join {{ deltas }} as deltas on deltas.id = changes.id
{% endif %}
{% endmacro %}
