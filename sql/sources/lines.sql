{# Takes a table, its keys (name: whether to make it text), its Items and its Timing.
   A row: one item of one basket. A basket with no items gets a row with a NULL item. #}
{% import "sources/items.sql" as forms %}
{% import "sources/clocks.sql" as clocks %}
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
    key_{{ loop.index0 }},
{% endfor %}
{% if timing.mark %}
    mark,
{% endif %}
    event_time,
{% if items.separator %}
    {{ sql.as_item("nullif(trim(item), '')") }} as item
{% else %}
    {{ sql.as_item("cast(item as " ~ sql.text() ~ ")" if items.as_text else "item") }} as item
{% endif %}
from spread
