{# Takes a table, its keys (name: whether to make it text), its Items, its Timing, and which
   of the resulting columns are text.
   A row: one item of one basket. A basket with no items gets a row with a NULL item. #}
{% import "sources/items.sql" as forms %}
{% import "sources/clocks.sql" as clocks %}
{% macro compared(column, value) %}{{ sql.verbatim(value) if column in texts else value }}{% endmacro %}
{% if items.separator %}
{% set item = "nullif(trim(item), '')" %}
{% else %}
{% set item = "cast(item as " ~ sql.text() ~ ")" if items.as_text else "item" %}
{% endif %}
with spread as (
    select
    {% for key, as_text in keys.items() %}
        {{ forms.value(key, as_text) }} as key_{{ loop.index0 }},
    {% endfor %}
    {% if timing.mark %}
        {{ clocks.value(timing.mark) }} as mark,
    {% endif %}
        cast({{ clocks.event_time(timing.event) if timing.event else "null" }} as bigint) as event_time,
        {{ forms[items.form](items, Kind) }} as item
    from {{ table }} as source
)

select
{% for key in keys %}
    {{ compared("key_" ~ loop.index0, "key_" ~ loop.index0) }} as key_{{ loop.index0 }},
{% endfor %}
{% if timing.mark %}
    mark,
{% endif %}
    event_time,
    {{ compared("item", sql.as_item(item)) }} as item
from spread
