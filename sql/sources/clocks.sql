{# Macros: a watermark or event time of a row of `source`, as a Clock describes it. #}
{% import "sources/cells.sql" as cells %}

{# Text in a Spelling, as a number or a timestamp. NULL where it is neither. #}
{% macro parsed(text, spelling) -%}
{% set trimmed = "nullif(trim(" ~ text ~ "), '')" %}
{% if spelling.number_type %}
{{ sql.try_cast(sql.try_cast(trimmed, "decimal(38, 9)"), spelling.number_type) }}
{%- else %}
{{ cells.time(trimmed, spelling.formats) }}
{%- endif %}
{%- endmacro %}

{% macro value(clock) -%}
{% set cell = "source." ~ clock.column.name | name %}
{{ parsed("cast(" ~ cell ~ " as " ~ sql.text() ~ ")", clock.spelling) if clock.spelling else cell }}
{%- endmacro %}

{% macro event_time(clock) -%}
{{ sql.microseconds(value(clock)) if clock.has_dates else value(clock) }}
{%- endmacro %}
