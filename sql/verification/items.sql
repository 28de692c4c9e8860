{# Takes lines, the items to exclude, and the model's items if its baskets are to be compared.
   A row: an item. `number` rises from the rarest, and is NULL for an excluded item. `code` is the
   model's own, or -1 if it has none; nothing is counted by it. #}
with seen as (
    select item, count(*) as lines from {{ lines }} as lines where item is not null group by item
)

select
    seen.item,
    seen.lines,
    case when {{ common.is_wanted("seen.item", exclude, item_type) }}
        then cast(row_number() over (order by seen.lines asc, seen.item asc) as integer)
    end as number
{% if stored_items %}
    , coalesce(stored.code, -1) as code
from seen
left join {{ stored_items }} as stored on stored.item = seen.item
{% else %}
from seen
{% endif %}
