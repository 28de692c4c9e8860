{# Defines maintain() for one DuckDB connection. The macro's one row is the run.

   imsc_probe runs while the statement is bound, and writes nothing. imsc_run runs once, however
   the row is used, because its CTE is materialized. #}
{% set packed -%}
cast(to_json({
    'caller': {{ caller }},
    'session': {
        {% for setting in session %}
        {{ setting | literal }}: current_setting({{ setting | literal }}),
        {% endfor %}
    },
    'arguments': {
        {% for argument in ["name"] + options %}
        {% set value = argument | name %}
        {# JSON would round a decimal to a double. #}
        {{ argument | literal }}: {
            'value': {{ value }},
            'text': cast({{ value }} as varchar),
            'is_decimal': {{ value }} is not null and typeof({{ value }}) like 'DECIMAL(%)'
        },
        {% endfor %}
    }
}) as varchar)
{%- endset %}
create or replace temporary macro maintain(
    "name"
    {%- for option in options %},
    {{ option | name }} := {{ omitted | literal }}
    {%- endfor %}

) as table
with imsc_call as materialized (
    select imsc_run({{ packed }}, imsc_digests) as imsc_answer
    from query(
        case
            {# A comparison such as `min_support = 0.02` is passed by position, so to one of these. #}
            when 'BOOLEAN' in (typeof("name"), typeof("source"), typeof("increment"))
                then error({{ not_named | literal }})
            else imsc_probe({{ packed }})
        end
    )
)

select
    {% for column, type in columns.items() %}
    cast(imsc_answer ->> {{ column | literal }} as {{ type }}) as {{ column | name }},
    {% endfor %}
from imsc_call
where case when json_exists(imsc_answer, 'error') then error(imsc_answer ->> 'error') else true end
