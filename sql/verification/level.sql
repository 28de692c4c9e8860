{# Takes the words of the frequent itemsets of one size, and which part of their prefixes to extend.
   A row: as in pairs.sql, for the next size.
   Two itemsets with one prefix make a longer one, which is in the baskets that have both. If the
   later is in all the prefix's baskets, as is common in dense data, those are the earlier's. #}
{% set joins_whole_sets = true %}
with shared as (
    select
        earlier.id as earlier,
        later.id as later,
        earlier.word,
        case when later.is_implied then earlier.count end as known_count,
        case when not later.is_implied then {{ sql.bit_count("earlier.bits & later.bits") }} end as count
    from {{ words }} as earlier
    join {{ words }} as later
        on later.prefix = earlier.prefix and later.word = earlier.word and later.number > earlier.number
    where earlier.prefix % {{ parts }} = {{ part }} and later.prefix % {{ parts }} = {{ part }}
    {% if related %}
        and cast(earlier.number as bigint) * 2147483648 + later.number not in (select pair from {{ related }} as related)
    {% endif %}
),

counted as (
    select earlier, later, min(word) as first_word, coalesce(min(known_count), cast(sum(count) as bigint)) as count
    from shared
    group by earlier, later
),

frequent as (
    select {{ sql.serial() }} * {{ parts }} + {{ part }} as id, * from counted where count >= {{ min_count }}
)

select
    frequent.id,
    earlier.id as prefix,
    later.number,
    later.item,
    case when earlier.word = frequent.first_word
        then {{ sql.list_with("prefixes.items", "later.item") }}
    end as items,
    frequent.count,
    frequent.count = earlier.count as is_implied,
    earlier.word,
    case when later.is_implied then earlier.bits else earlier.bits & later.bits end as bits
from frequent
join {{ words }} as prefixes on prefixes.id = frequent.earlier and prefixes.items is not null
join {{ words }} as earlier on earlier.id = frequent.earlier
join {{ words }} as later on later.id = frequent.later and later.word = earlier.word
