{# As sibling_counts.sql, where one word holds all of an itemset's baskets. There is then nothing to add
   up, and a row keeps its word for the next level. It spells out its items too, which saves a join.

   An itemset is perfect if it is in all of its parent's baskets. It then takes nothing away from a
   sibling, which on dense data saves most of the work on bits. #}
{% import "mining/counting.sql" as counting %}
with joined as (
    select
        one.id as parent, other.item, one.word, one.count as parent_count, one.items, other.value,
        case when other.is_perfect then one.count when one.is_perfect then other.count end as known_count,
        case when other.is_perfect then one.bits when one.is_perfect then other.bits else one.bits & other.bits end as bits
    from {{ counting.siblings(counting.sliced(words, slice, slices), scope) }}
),

counted as (
    select *, coalesce(known_count, bit_count(bits)) as count
    from joined
    {# Or the filter below would be pushed down, and work out the bits twice. #}
    offset 0
)

select
    parent, item, count, count = parent_count as is_perfect, word, bits, value,
    {{ sql.list_with("items", "value") }} as items
from counted
where count >= {{ least_count }}
