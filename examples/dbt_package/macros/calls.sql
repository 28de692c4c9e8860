{# The imsc model behind a ref(). The schema keeps apart targets that share one database file. #}
{% macro model_name(relation) %}
    {{ return(relation.identifier if relation.schema == "main" else relation.schema ~ "." ~ relation.identifier) }}
{% endmacro %}


{% macro _call(function, relation, arguments) -%}
    {{ function }}({{ imsc._literal(imsc.model_name(relation)) }}
    {%- for name, value in arguments.items() %}, {{ adapter.quote(name) }} => {{ imsc._literal(value) }}{% endfor %})
{%- endmacro %}


{% macro _literal(value) -%}
    {%- if value is none -%}
        null
    {%- elif value is boolean or value is number -%}
        {{ value | lower }}
    {%- elif value is iterable and value is not string -%}
        [{% for member in value %}{{ imsc._literal(member) }}{{ ", " if not loop.last else "" }}{% endfor %}]
    {%- else -%}
        '{{ value | string | replace("'", "''") }}'
    {%- endif -%}
{%- endmacro %}
