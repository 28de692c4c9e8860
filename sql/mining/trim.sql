{# Takes baskets (side, items) and the wanted items.
   A row: a numbered basket cut down to those items, if at least `least_size` are left. #}
{% set joins_whole_sets = true %}
with numbered as (
    select {{ sql.serial() }} as basket, side, items from {{ baskets }} as baskets
),

lines as (
    select basket, side, {{ sql.unnest("items") }} as item from numbered
)

select basket, side, {{ sql.collect("item") }} as items
from lines
where item in (select item from {{ wanted }} as wanted)
group by basket, side
having count(*) >= {{ least_size }}
