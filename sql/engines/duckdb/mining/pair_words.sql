{# As the default, but a row's place comes from its `rowid`, and words are cut short. The number of
   a pair is a column here, which DuckDB looks up without hashing. #}
{% import "mining/counting.sql" as counting %}
{% set word = "(place >> " ~ (width.bit_length() - 1) ~ ")" if is_split else "0" %}
with wanted as (
    {{ counting.with_siblings(pairs) }}
),

anchors as (
    select
        anchor, wanted.parent, cast(anchor as bigint) * {{ last_code }} as first_pair,
        min(projection.rowid) as first_place, count(*) as baskets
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
    select anchors.anchor, first_pair, rest, cast(projection.rowid - first_place as integer) as place
    from {{ projection }} as projection
    join anchors on anchors.anchor = projection.anchor
),

words as (
    select pair, {{ word }} as word, {{ sql.word_of("place & " ~ (width - 1) if is_split else "place", width) }} as bits
    from ({{ counting.pairs("placed", "first_pair, place, ") }}) as pairs
    join numbered on pair = first_pair + pairs.item
    group by pair{{ ", " ~ word if is_split else "" }}
)

{# A word is cut down to its anchor's baskets. #}
select id, parent, item, count, word, cast(cast(bits as blob)[:(baskets + 7) // 8] as bit) as bits
from words
join numbered on numbered.pair = words.pair
