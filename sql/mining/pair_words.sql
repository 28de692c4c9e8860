{# Takes a projection and the extended pairs. A row: one word of a pair that has a sibling, with a bit
   for each basket that holds it. Each anchor numbers its own baskets, so words are full however
   sparse the data is. #}
{% set joins_whole_sets = true %}
{% import "mining/counting.sql" as counting %}
with wanted as (
    select id, parent, item
    from (select *, count(*) over (partition by parent) as siblings from {{ pairs }} as pairs) as counted
    where siblings > 1
),

anchors as (
    select {{ common.anchor_of("wanted.parent") }} as anchor, min({{ sql.place() }}) as first_place, count(*) as baskets
    from {{ projection }} as projection
    join (select distinct parent from wanted) as wanted on wanted.parent = {{ common.family_of("projection.anchor") }}
    group by wanted.parent
),

placed as (
    select projection.anchor, projection.rest, cast({{ sql.place() }} - anchors.first_place as integer) as place
    from {{ projection }} as projection
    join anchors on anchors.anchor = projection.anchor
),

pairs as (
    {{ counting.pairs("placed", "place, ") }}
),

words as (
    select wanted.id, {{ sql.div("pairs.place", width) }} as word, {{ sql.word_of("pairs.place % " ~ width, width) }} as bits
    from pairs
    join wanted on wanted.parent + wanted.item = {{ common.family_of("pairs.anchor") }} + pairs.item
    group by wanted.id, {{ sql.div("pairs.place", width) }}
)

select wanted.id, wanted.parent, wanted.item, words.word, {{ sql.first_bits("words.bits", "anchors.baskets") }} as bits
from words
join wanted on wanted.id = words.id
join anchors on anchors.anchor = {{ common.anchor_of("wanted.parent") }}
