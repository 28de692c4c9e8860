{# Takes JSON records and their columns. A row: a record, with its text tidy. A field that is text
   in some records and a number in others becomes text. #}
{% import "files/text.sql" as text %}
{% macro as_text(value, type) -%}
{{ text.tidy("(" ~ value ~ " ->> '$')" if type.startswith("JSON") else "cast(" ~ value ~ " as varchar)") }}
{%- endmacro %}
select
{% for column in columns %}
    {% set field = "records." ~ column.name | name %}
    {% if column.type in ("VARCHAR", "JSON", "UUID") %}
    {{ as_text(field, column.type) }}
    {% elif column.type in ("VARCHAR[]", "JSON[]", "UUID[]") %}
    list_transform({{ field }}, lambda member: {{ as_text("member", column.type) }})
    {% else %}
    {{ field }}
    {% endif %}
        as {{ column.name | name }}{{ "," if not loop.last else "" }}
{% endfor %}
from {{ records }} as records
