{# Macros: the items of a row of `source`, in each form that Items describes. #}
{% import "sources/cells.sql" as cells %}

{% macro value(column, as_text) -%}
{% if as_text %}cast(source.{{ column | name }} as {{ sql.text() }}){% else %}source.{{ column | name }}{% endif %}
{%- endmacro %}

{% macro single(items, Kind) %}{{ value(items.columns[0].name, false) }}{% endmacro %}

{% macro listed(items, Kind) %}{{ sql.unnest_or_null(single(items, Kind)) }}{% endmacro %}

{% macro split(items, Kind) -%}
{{ sql.unnest_or_null(cells.split(value(items.columns[0].name, true), items.separator)) }}
{%- endmacro %}

{% macro slots(items, Kind) -%}
{% set members %}
{% for column in items.columns %}{{ value(column.name, items.as_text) }}{{ ", " if not loop.last else "" }}{% endfor %}
{% endset %}
{{ sql.unnest(sql.list_of(members)) }}
{%- endmacro %}

{# No column is called '', so that stands for an item that is absent. #}
{% macro one_hot(items, Kind) -%}
{% set members %}
{% for label in items.labels %}
case when {{ is_present(items.columns[loop.index0], items.present, Kind) }} then {{ label | literal }} else '' end{{ "," if not loop.last else "" }}
{% endfor %}
{% endset %}
{{ sql.unnest_or_null(sql.list_without(sql.list_of(members), "''")) }}
{%- endmacro %}

{# NaN is above every number in SQL, but in a frame it stands for a missing value. #}
{% macro is_present(column, present, Kind) -%}
{% set kind, cell = Kind.of(column.type), value(column.name, false) %}
{% if kind == Kind.BOOLEAN %}{{ cell }}
{%- elif kind == Kind.FLOAT %}{{ cell }} > 0 and {{ cell }} <> cast('NaN' as {{ sql.double() }})
{%- elif kind.is_number %}{{ cell }} > 0
{%- elif present %}{{ value(column.name, true) }} in ({{ present | map("literal") | join(", ") }})
{%- else %}false{% endif %}
{%- endmacro %}
