{# Takes a run's changes, and the count in the delta (or none) of the winners that lack an old count.
   A row: a change with both counts. #}
{% set joins_whole_sets = true %}
select
    changes.items,
    coalesce(changes.old_count, changes.new_count{{ " - coalesce(deltas.count, 0)" if deltas else "" }}) as old_count,
    changes.new_count,
    changes.is_winner
from {{ changes }} as changes
{% if deltas %}
left join {{ deltas }} as deltas on deltas.id = changes.id
{% endif %}
