{# Bringing values to a model's types. #}

{# Takes a text and a type. One row: whether the type has such a value. #}
{% macro fits() %}
select {{ sql.try_cast(value | literal, type) }} is not null
{% endmacro %}

{# Takes lines, a column, its type and another. A row (at most one): a value that the other type
   cannot hold exactly. #}
{% macro misfit() %}
select cast({{ column }} as {{ sql.text() }})
from {{ lines }} as lines
where {{ column }} is distinct from {{ sql.try_cast(sql.try_cast(column, wanted), given) }}
limit 1
{% endmacro %}

{# Takes lines, and the model's type for each column that differs. A row: a line in those types. #}
{% macro retype() %}
select
{% for column in columns %}
    {{ "cast(" ~ column ~ " as " ~ types[column] ~ ")" if column in types else column }} as {{ column }}{{ "," if not loop.last else "" }}
{% endfor %}
from {{ lines }} as lines
{% endmacro %}
