{# Takes lines and the ancestors. A row: a line, or a copy of it for a group of its item. #}
select {{ columns | join(", ") }}, item, true as is_own from {{ lines }} as lines
union all
select {{ common.columns("lines", columns) }}, ancestors.ancestor, false
from {{ lines }} as lines
join {{ ancestors }} as ancestors on ancestors.item = lines.item and not ancestors.is_group
