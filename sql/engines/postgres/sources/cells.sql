{# Macros: how PostgreSQL takes a text cell apart. Times are in ISO 8601. #}

{% macro split(text, separator) %}string_to_array({{ text }}, {{ separator | literal }}){% endmacro %}
{% macro time(text, formats) %}cast({{ text }} as timestamp){% endmacro %}

{# A table of (k, i), from a JSON list of such objects. #}
{% macro records(json, key_type, list_type) -%}
json_to_recordset({{ json | literal }}) as records (k {{ key_type }}, i {{ list_type }})
{%- endmacro %}
