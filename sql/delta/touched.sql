{# Takes incoming baskets, their columns besides the key, and the stored baskets that they replace.
   A row: a basket that is new, edited or gone: how it will be stored, and how it was.
   `items` is NULL when it is gone, and `old_items` when it is new. #}
select
{% for key in keys %}
    coalesce(incoming.{{ key }}, history.{{ key }}) as {{ key }},
{% endfor %}
    {{ common.columns("incoming", columns) }},
    history.items as old_items,
    history.event_time as old_time
from {{ incoming }} as incoming
full join {{ history }} as history on {{ common.same_key("history", "incoming", keys) }}
{% if compared %}
where {% for column in compared %}incoming.{{ column }} is distinct from history.{{ column }}{{ " or " if not loop.last else "" }}{% endfor %}
{% endif %}
