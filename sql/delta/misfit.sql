{# Takes lines, a column, its type and another. A row (at most one): a value that the other type
   cannot hold exactly. #}
select cast({{ column }} as {{ sql.text() }})
from {{ lines }} as lines
where {{ column }} is distinct from {{ sql.try_cast(sql.try_cast(column, wanted), given) }}
limit 1
