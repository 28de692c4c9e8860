{# Takes the words of the frequent itemsets of one size, and which part of their prefixes to extend.
   A row: as in pairs.sql, for the next size.
   Two itemsets with one prefix make a longer one, which is in the baskets that have both. #}
{% set joins_whole_sets = true %}
{% set id = sql.serial() ~ " * " ~ parts ~ " + " ~ part %}
with joined as (
    select
        earlier.id as earlier,
        later.id as later,
        earlier.items,
        later.number,
        later.item,
        earlier.word,
        earlier.bits & later.bits as bits
    from {{ words }} as earlier
    join {{ words }} as later
        on later.prefix = earlier.prefix and later.word = earlier.word and later.number > earlier.number
    where earlier.prefix % {{ parts }} = {{ part }} and later.prefix % {{ parts }} = {{ part }}
    {% if related %}
        and cast(earlier.number as bigint) * 2147483648 + later.number not in (select pair from {{ related }} as related)
    {% endif %}
),

{% if has_one_word %}
{# Nothing needs adding up, which halves the time on dense data. #}
counted as (
    select *, cast({{ sql.bit_count("bits") }} as bigint) as count from joined
)

select
    {{ id }} as id,
    earlier as prefix,
    number,
    item,
    {{ sql.list_with("items", "item") }} as items,
    count,
    word,
    bits
from counted
where count >= {{ min_count }}
{% else %}
counted as (
    select earlier, later, min(word) as first_word, cast(sum({{ sql.bit_count("bits") }}) as bigint) as count
    from joined
    group by earlier, later
),

frequent as (
    select {{ id }} as id, * from counted where count >= {{ min_count }}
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
    earlier.word,
    earlier.bits & later.bits as bits
from frequent
join {{ words }} as prefixes on prefixes.id = frequent.earlier and prefixes.items is not null
join {{ words }} as earlier on earlier.id = frequent.earlier
join {{ words }} as later on later.id = frequent.later and later.word = earlier.word
{% endif %}
