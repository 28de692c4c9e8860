{# The levels, where one BIT string holds all of an itemset's baskets. #}
{% import "mining/counting.sql" as counting %}

{# Takes the words of pairs, one each, and the dictionary. A row: one of them as sibling_counts takes it. #}
{% macro of_pairs() %}
select words.*, false as is_perfect, last.item as value, {{ sql.sorted("[anchors.item, last.item]") }} as items
from {{ words }} as words
join {{ dictionary }} as last on last.code = words.item
join {{ dictionary }} as anchors on {{ common.family_of("anchors.code") }} = words.parent
{% endmacro %}

{# As sibling_counts in levels.sql. There is nothing to add up here, and
   a row keeps its word for the next level. It spells out its items too, which saves a join.

   An itemset is perfect if it is in all of its parent's baskets. It then takes nothing away from a
   sibling, which on dense data saves most of the work on bits. #}
{% macro sibling_counts() %}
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
{% endmacro %}
