{# Takes the changed baskets (side, items), the stored itemsets and the dictionary. Counts every
   candidate of every mined anchor, for one slice of the anchors.
   A row: a stored itemset and its new count. Or, where `id` is NULL, the unstored candidates of one
   anchor: how many occur, and the most that any has gained.

   What is extended does not change meanwhile. So the words of all extended itemsets come straight
   from those of their pairs, and one self-join makes the candidates of every level. #}
{% set joins_whole_sets = true %}
{% import "mining/counting.sql" as counting %}
{% set numbered %}(select {{ sql.serial() }} as basket, side, items from {{ changed }} as changed){% endset %}
with stored as (
    select * from {{ stored }} as stored
    {% if slices > 1 %}
    where {{ common.anchor_of("id") }} % {{ slices }} = {{ slice }}
    {% endif %}
),

projection as (
    {{ counting.projection(numbered, "anchor in (select item from stored where size = 1)", "basket, side, ") }}
),

pairs as (
    {{ counting.pairs("projection", "basket, side, ") }}
),

{% if max_size not in (1, 2) %}
hits as (
    select
        pairs.side, extended.id, extended.parent, extended.item,
        {# Where one word holds all baskets, each anchor need not number its own. #}
        {{ "pairs.basket" if fits_one_word else "dense_rank() over (partition by pairs.anchor order by pairs.basket)" }} - 1 as place
    from pairs
    join (select id, parent, item from stored where size = 2 and items is not null) as extended
        on extended.parent + extended.item = {{ common.family_of("pairs.anchor") }} + pairs.item
),

{# A word holds added or removed baskets, not both. Its number has their sign. #}
pair_words as (
    select id, parent, item, word, {{ sql.word_of("place % " ~ width, width) }} as bits
    from (select *, side * (1 + {{ sql.div("place", width) }}) as word from hits) as placed
    group by id, parent, item, word
),

members as (
    {{ counting.members(
        "(select * from stored where size between 3 and " ~ ((max_size or 2 ** 31) - 1) ~ " and items is not null)",
        dictionary, "parent, item, "
    ) }}
),

words as (
    select * from pair_words
    union all
    select members.id, members.parent, members.item, pair_words.word, bit_and(pair_words.bits)
    from members
    join pair_words on pair_words.parent + pair_words.item = {{ common.family_of(common.anchor_of("members.id")) }} + members.code
    group by members.id, members.parent, members.item, members.size, pair_words.word
    having count(*) = members.size - 1
),

{% endif %}
counts as (
    select cast(0 as bigint) as parent, anchor as item, sum(side) as delta from projection group by anchor
    {% if max_size != 1 %}
    union all
    select {{ common.family_of("anchor") }}, item, sum(side)
    from pairs
    where {{ counting.is_allowed("anchor", "item", scope) }}
    group by anchor, item
    {% endif %}
    {% if max_size not in (1, 2) %}
    union all
    select one.id, other.item, sum(case when one.word > 0 then 1 else -1 end * {{ counting.shared_baskets() }})
    from {{ counting.siblings("words", scope) }}
    group by one.id, other.item
    {% endif %}
)

select
    {{ common.anchor_of("coalesce(stored.id, counts.parent)") }} as anchor,
    stored.id,
    cast(max(coalesce(stored.count, 0) + counts.delta) as bigint) as count,
    count(*) as candidates
from counts
left join stored on stored.parent = counts.parent and stored.item = counts.item
where counts.delta <> 0
group by {{ common.anchor_of("coalesce(stored.id, counts.parent)") }}, stored.id
