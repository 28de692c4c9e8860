{# Macros: lists that were printed as text, taken apart by the patterns of printed.py. #}
{% import "sources/cells.sql" as cells %}

{# A list of a cell's members, still in their quotes. A cell with no brackets is split as any other. #}
{% macro members(text, separator, patterns) -%}
{% set cell = "trim(" ~ text ~ ")" %}
{% set inside = cells.replaced(cell, "^" ~ patterns.OPENING ~ "|" ~ patterns.CLOSING ~ "$", "") %}
case
    when {{ cells.matches(cell, patterns.EMPTY) }} then null
    when {{ cells.matches(cell, patterns.NUMBERS) }} then {{ cells.all_matches(cell, "[0-9]+") }}
    when {{ cells.matches(cell, patterns.OPENING ~ "[^\\x01]*" ~ patterns.CLOSING) }}
        then {{ cells.all_matches(cells.replaced(inside, patterns.SCALAR, "\\1"), patterns.member(separator)) }}
    else {{ cells.split(cell, separator) if separator else sql.list_of(cell) }}
end
{%- endmacro %}

{% macro item(member, patterns) -%}
{% set bare = "trim(" ~ member ~ ")" %}
nullif(case
    when {{ cells.matches(bare, patterns.QUOTED) }}
        then trim({{ cells.replaced("substr(" ~ bare ~ ", 2, length(" ~ bare ~ ") - 2)", "\\\\([\"'\\\\])", "\\1") }})
    when lower({{ bare }}) <> 'null' then {{ bare }}
end, '')
{%- endmacro %}
