{# Takes lines and the ancestors. A row: a line, or one for a group of its item. #}
select {{ keys | join(", ") }}, event_time, item from {{ lines }} as lines
union all
select {{ common.columns("lines", keys) }}, lines.event_time, ancestors.ancestor
from {{ lines }} as lines
join {{ ancestors }} as ancestors on ancestors.item = lines.item
