{# Macros: the items that the cells of `source` give in the categorical layout, as a Category says. #}
{% import "sources/cells.sql" as cells %}

{% macro text(column) %}cast(source.{{ column.name | name }} as {{ sql.text() }}){% endmacro %}
{% macro double(text) %}cast({{ text | literal }} as {{ sql.double() }}){% endmacro %}

{# NULL for a code such as 007, and for 1,234, which could be either of two numbers. #}
{% macro number_in(text) -%}
case
    when {{ cells.matches(text, "[-+]?[1-9][0-9]{0,2},[0-9]{3}") }} then null
    when {{ cells.matches(text, "[-+]?((0|[1-9][0-9]{0,30})([.,][0-9]*)?|[.,][0-9]+)([eE][-+]?[0-9]{1,2})?") }}
        then cast(replace({{ text }}, ',', '.') as {{ sql.double() }})
end
{%- endmacro %}

{# A short float goes by the digits that it shows: widened, 0.7 would fall below a break of 0.7. #}
{% macro number(column, kind) -%}
{% if not kind.is_number %}{{ number_in(text(column)) }}
{%- elif kind.name == "FLOAT" and not column.type.lower().startswith("double") %}cast({{ text(column) }} as {{ sql.double() }})
{%- else %}source.{{ column.name | name }}{% endif %}
{%- endmacro %}

{% macro item(category, kind) -%}
{% set cell = text(category.column) %}
{% set as_it_is = (category.name ~ "=") | literal ~ " || " ~ cell %}
{% if category.reading == "values" %}
{{ as_it_is }}
{%- elif category.reading == "flag" %}
case
    when lower({{ cell }}) in ('true', '1') then {{ category.name | literal }}
    when lower({{ cell }}) not in ('false', '0') then {{ as_it_is }}
end
{%- else %}
{% set value, bins = number(category.column, kind), category.bins %}
case
{% for limit in category.reading %}
    {% set is_exact = kind.name in ["INTEGER", "DECIMAL"] and "e" not in limit %}
    when {{ value }} < {{ limit if is_exact else double(limit) }} then {{ bins[loop.index0] | literal }}
{% endfor %}
    {# NaN is above infinity in SQL, but in a frame it stands for a missing value. #}
    when {{ value }} <= {{ double("Infinity") }} then {{ bins[-1] | literal }}
{% if not kind.is_number %}
    else {{ as_it_is }}
{% endif %}
end
{%- endif %}
{%- endmacro %}

{# The list of the items of a cell that holds several answers. #}
{% macro several(category) -%}
{% set prefix, column = (category.name ~ "=") | literal ~ " || ", category.column %}
{% if category.separator %}
{{ cells.mapped(cells.split(text(column), category.separator), prefix ~ "nullif(trim(member), '')") }}
{%- else %}
{{ cells.mapped("source." ~ column.name | name, prefix ~ "cast(member as " ~ sql.text() ~ ")") }}
{%- endif %}
{%- endmacro %}

{# The list of a row's items. It is never empty, so a row with no answers is a basket too. #}
{% macro of_row(categories, Kind) -%}
{% set singles %}
{% for category in categories if not category.has_several %}
{{ item(category, Kind.of(category.column.type)) }}{{ "," if not loop.last else "" }}
{% else %}
cast(null as {{ sql.text() }})
{% endfor %}
{% endset %}
{% set lists = [sql.list_of(singles)] %}
{% for category in categories if category.has_several %}
{% set _ = lists.append(several(category)) %}
{% endfor %}
{{ cells.chained(lists) if lists[1:] else lists[0] }}
{%- endmacro %}
