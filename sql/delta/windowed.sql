{# Takes tables of baskets and a window's cutoff (or none). A row: a basket in the window. #}
{% for table in tables %}
{% if not loop.first %}
union all
{% endif %}
select items
from {{ table }} as baskets
where items is not null and {{ common.in_window("event_time", cutoff) }}
{% endfor %}
