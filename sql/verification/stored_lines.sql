{# Takes a model's baskets, items and ancestors (or none). A row: a line of one of them, as a source would give it. #}
{% set joins_whole_sets = true %}
with numbered as (
    select {{ sql.serial() }} as key_0, event_time, items from {{ baskets }} as baskets
),

lines as (
    select key_0, event_time, {{ sql.unnest_or_null("items") }} as code from numbered
)

select lines.key_0, lines.event_time, items.item
from lines
left join {{ items }} as items on items.code = lines.code
{% if ancestors %}
    and items.item not in (select ancestor from {{ ancestors }} as ancestors)
{% endif %}
