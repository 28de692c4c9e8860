{# Takes the changed baskets (side, items), the stored itemsets and the dictionary. Counts every
   candidate of every mined anchor, for one slice of the anchors.
   A row: a stored itemset and its new count. Or the unstored candidates of one anchor, under the id of
   the anchor negated: how many occur, and the most that any has gained.

   What is extended does not change meanwhile. So the words of all extended itemsets come straight
   from those of their pairs, and one self-join makes the candidates of every level. #}
{% set joins_whole_sets = true %}
{% import "mining/counting.sql" as counting %}
{% set is_mined %}
anchor in (select item from {{ stored }} as stored where size = 1){{ " and anchor % " ~ slices ~ " = " ~ slice if slices > 1 else "" }}
{%- endset %}
with baskets as (
    select {{ sql.serial() }} as basket, side, items from {{ changed }} as changed
),

{% if fits_one_word %}
{# One word holds all the baskets, so each anchor need not number its own. #}
projection as (
    {{ counting.projection("baskets", is_mined, "side, basket, ") }}
),

{% set pairs = counting.pairs("projection", "side, side as word, basket - 1 as place, ") %}
{% else %}
places as (
    select basket, anchor, {{ sql.rank_by("anchor", "basket") }} as place
    from (select basket, {{ sql.unnest("items") }} as anchor from {{ sql.to_unnest("baskets") }}) as lines
    where {{ is_mined }}
),

{# A word holds added or removed baskets, not both. Its number has their sign. #}
projection as (
    select
        side, side * (1 + {{ sql.div("place", width) }}) as word, place % {{ width }} as place,
        anchor, {{ sql.before("items", "anchor") }} as rest
    from places
    join baskets on baskets.basket = places.basket
),

{% set pairs = counting.pairs("projection", "side, word, place, ") %}
{% endif %}

{% if max_size not in (1, 2) %}
pair_words as (
    select extended.id, extended.parent, extended.item, word, {{ sql.word_of("place", width) }} as bits
    from ({{ pairs }}) as pairs
    join {{ stored }} as extended on {{ counting.is_pair("extended", last_code) }}
    where extended.size = 2 and extended.items is not null
    group by extended.id, extended.parent, extended.item, word
),

members as (
    {{ counting.members(stored, dictionary, "parent, item, ", "size > 2" ~ (" and size < " ~ max_size if max_size else "")) }}
),

words as (
    select * from pair_words
    union all
    select members.id, members.parent, members.item, word, bit_and(bits)
    from members
    join pair_words on pair_words.parent = {{ common.family_in("members.id") }} and pair_words.item = members.code
    group by members.id, members.parent, members.item, members.size, word
    having count(*) = members.size - 1
),

{% endif %}
counts as (
    select 0 as parent, anchor as item, {{ counting.signed("side", 1, has_removed) }} as delta from projection group by anchor
    {% if max_size != 1 %}
    union all
    select {{ common.family_of("anchor") }}, item, {{ counting.signed("side", 1, has_removed) }}
    from ({{ pairs }}) as pairs
    where {{ counting.is_allowed("anchor", "item", scope) }}
    group by anchor, item
    {% endif %}
    {% if max_size not in (1, 2) %}
    union all
    select one.id, other.item, {{ counting.signed("one.word", counting.shared_baskets(), has_removed) }}
    from {{ counting.siblings("words", scope) }}
    group by one.id, other.item
    {% endif %}
)

select id, max(count) as count, count(*) as candidates
from (
    select coalesce(stored.id, -{{ common.family_in("counts.parent") }}) as id, coalesce(stored.count, 0) + delta as count
    from counts
    left join {{ stored }} as stored on stored.parent = counts.parent and stored.item = counts.item
    where delta <> 0
) as matched
group by id
