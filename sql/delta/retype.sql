{# Takes lines, and the model's type for each column that differs. A row: a line in those types. #}
select
{% for column in columns %}
    {{ "cast(" ~ column ~ " as " ~ types[column] ~ ")" if column in types else column }} as {{ column }}{{ "," if not loop.last else "" }}
{% endfor %}
from {{ lines }} as lines
