{# Takes a model and a run (the last by default). A row: an itemset that won or lost in that run. #}
{% set joins_whole_sets = true %}
select changes.items, changes.change, changes.old_count, changes.new_count
from {{ model.changes }} as changes
join {{ model.state }} as state on changes.run = coalesce({{ run or "null" }}, state.run)
order by
    changes.change desc,
    case when changes.change = 'winner' then changes.new_count else changes.old_count end desc,
    changes.items asc
