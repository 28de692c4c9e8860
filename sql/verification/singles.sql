{# Takes baskets and their items. A row: a frequent item. #}
{% set joins_whole_sets = true %}
with counts as (
    select number, count(*) as count
    from (select {{ sql.unnest("numbers") }} as number from {{ baskets }} as baskets) as lines
    group by number
    having count(*) >= {{ min_count }}
)

select counts.number, items.item, {{ sql.list_of("items.item") }} as items, counts.count
from counts
join {{ items }} as items on items.number = counts.number
