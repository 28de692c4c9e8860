{# Takes a projection and the extended pairs. A row: one word of a pair that has a sibling, with a bit
   for each basket that holds it. Each anchor numbers its own baskets, so words are full however
   sparse the data is. If one may have several words, `width` is a power of two. #}
{% set joins_whole_sets = true %}
{% import "mining/counting.sql" as counting %}
{% set word = "(place >> " ~ (width.bit_length() - 1) ~ ")" if is_split else "0" %}
with wanted as (
    select * from (select *, count(*) over (partition by parent) as siblings from {{ pairs }} as pairs) as counted
    where siblings > 1
),

{# Pairs are looked up by one small number, which DuckDB does without hashing. #}
anchors as (
    select
        anchor, wanted.parent, cast(anchor as bigint) * {{ last_code }} as first_pair,
        min({{ sql.place() }}) as first_place, count(*) as baskets
    from {{ projection }} as projection
    join (select distinct parent from wanted) as wanted on wanted.parent = {{ common.family_of("anchor") }}
    group by anchor, wanted.parent
),

numbered as (
    select wanted.*, anchors.first_pair + wanted.item as pair, anchors.baskets
    from wanted
    join anchors on anchors.parent = wanted.parent
),

placed as (
    select anchors.anchor, first_pair, rest, cast({{ sql.place() }} - first_place as integer) as place
    from {{ projection }} as projection
    join anchors on anchors.anchor = projection.anchor
),

words as (
    select pair, {{ word }} as word, {{ sql.word_of("place & " ~ (width - 1) if is_split else "place", width) }} as bits
    from ({{ counting.pairs("placed", "first_pair, place, ") }}) as pairs
    join numbered on pair = first_pair + pairs.item
    group by pair{{ ", " ~ word if is_split else "" }}
)

select id, parent, item, count, word, {{ sql.first_bits("bits", "baskets") }} as bits
from words
join numbered on numbered.pair = words.pair
