{# Takes baskets, the frequent items, and which part of those to take.
   A row: a basket that has such an item, its place among those baskets, and the items after it.
   Places are dense, so words of them are well filled however rare the item is. #}
{% set joins_whole_sets = true %}
{% import "verification/dialect.sql" as dialect %}
with lines as (
    select numbers, {{ sql.unnest("numbers") }} as head from {{ baskets }} as baskets
),

tails as (
    select head, {{ dialect.after("numbers", "head") }} as tail
    from lines
    where head % {{ parts }} = {{ part }} and head in (select number from {{ singles }} as singles)
)

select head, row_number() over (partition by head order by head) - 1 as place, tail
from tails
where {{ sql.length("tail") }} > 0
