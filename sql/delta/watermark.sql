{# Macros that take a Watermark. #}

{% macro last(watermark) %}cast({{ watermark.last | literal }} as {{ watermark.type }}){% endmacro %}

{# From where a run reads, when the one before it stopped at `mark`. #}
{% macro start(watermark, mark) -%}
{% set lookback = watermark.lookback %}
{% if lookback is none %}{{ mark }}
{%- elif lookback.unit is none %}{{ mark }} - cast({{ lookback.amount }} as bigint)
{%- else %}{{ mark }} - interval '{{ lookback.in_base_unit[0] }}' {{ lookback.in_base_unit[1] }}{% endif %}
{%- endmacro %}

{# The conditions of the rows to read. They are two scans, because an OR would keep the engine from
   skipping the older rows. #}
{% macro scans(watermark, column) -%}
{% for condition in [column ~ " >= " ~ start(watermark, last(watermark)), column ~ " is null"] %}
{{ "union all" if not loop.first else "" }}
{{ caller(condition) }}
{% endfor %}
{%- endmacro %}
