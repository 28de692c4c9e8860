{# Takes a model. A row: one of its runs. #}
select runs.*
from {{ model.runs }} as runs
join {{ model.state }} as state on runs.run <= state.run
order by runs.run asc
