{# Takes a model and a run (the last by default). A row: an itemset that won or lost in that run.
   From format 2 on, a model that has had one run stores no changes: all its itemsets are winners. #}
{% set joins_whole_sets = true %}
with changes as (
    select stored.items, stored.change, stored.old_count, stored.new_count
    from {{ model.changes }} as stored
    join {{ model.state }} as state on stored.run = coalesce({{ run or "null" }}, state.run)
    union all
    select stored.items, 'winner', 0, stored.count
    from {{ model.itemsets }} as stored
    join {{ model.state }} as state on stored.count >= state.min_count
    where state.run = 1 and state.format > 1
)

select changes.items, changes.change, changes.old_count, changes.new_count
from changes
order by
    changes.change desc,
    case when changes.change = 'winner' then changes.new_count else changes.old_count end desc,
    changes.items asc
