{# Takes a table and the SQL for its basket keys, item, watermark and event time.
   A row: one item of one basket. A basket with an empty list gets a row with a NULL item. #}
select
{% for key in keys %}
    {{ key }} as key_{{ loop.index0 }},
{% endfor %}
{% if mark %}
    {{ mark }} as mark,
{% endif %}
    cast({{ event_time or "null" }} as bigint) as event_time,
    {{ sql.unnest_or_null(item) if is_list else item }} as item
from {{ table }} as source
