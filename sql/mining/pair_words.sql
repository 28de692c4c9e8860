{# Takes trimmed baskets and the wanted pairs (id, anchor, and both codes packed into one).
   A row: one word of a pair, with a bit for each basket that holds it.
   Each anchor numbers its own baskets from 0, so words are full however sparse the data is. It
   does so block by block, so that no sort takes on all the baskets of a common item. #}
{% set joins_whole_sets = true %}
with baskets as (
    select * from {{ baskets }} as baskets
    {% if batch %}
    where basket >= {{ batch.start }} and basket < {{ batch.stop }}
    {% endif %}
),

lines as (
    select
        basket,
        {{ sql.div("basket", block_size) }} * 3 + side + 1 as block,
        {{ sql.unnest("items") }} as anchor
    from baskets
),

places as (
    select basket, block, anchor, {{ sql.number_within("anchor, block", "basket") }} - 1 as place
    from lines
    {% if has_few_anchors %}
    where anchor in (select anchor from {{ pairs }} as pairs)
    {% endif %}
),

occurrences as (
    select places.block, places.anchor, places.place, {{ sql.unnest("baskets.items") }} as item
    from places
    join baskets on baskets.basket = places.basket
),

hits as (
    select
        pairs.id,
        occurrences.block * {{ block_size }} + {{ sql.div("occurrences.place", width) }} as word,
        occurrences.place % {{ width }} as place
    from occurrences
    join {{ pairs }} as pairs
        on pairs.packed = cast(occurrences.anchor as bigint) * {{ last_code + 1 }} + occurrences.item
    where occurrences.item < occurrences.anchor
)

select
    id,
    word,
    cast({{ sql.div("word", block_size) }} % 3 - 1 as integer) as side,
    {{ sql.word_of("place", width) }} as bits
from hits
group by id, word
