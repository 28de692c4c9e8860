{# Takes a model. A row: one of its runs. #}
{% set joins_whole_sets = true %}
select runs.*
from {{ model.runs }} as runs
join {{ model.state }} as state on runs.run <= state.run
order by runs.run asc
