{# Takes a projection and the extended pairs. A row: one word of a pair that has a sibling, with a bit
   for each basket that holds it. Each anchor numbers its own baskets, so words are full however
   sparse the data is. If one may have several words, `width` is a power of two. #}
{% set joins_whole_sets = true %}
{% import "mining/counting.sql" as counting %}
with wanted as (
    {{ counting.with_siblings(pairs) }}
),

placed as (
    select * from {{ projection }} as projection where {{ common.family_of("anchor") }} in (select parent from wanted)
),

words as (
    select wanted.id, word, {{ sql.word_of("place & " ~ (width - 1) if is_split else "place", width) }} as bits
    from ({{ counting.pairs("placed", (sql.div("place", width) if is_split else "0") ~ " as word, place, ") }}) as pairs
    join wanted on {{ counting.is_pair("wanted", last_code) }}
    group by wanted.id, word
)

select wanted.id, parent, item, count, word, bits
from words
join wanted on wanted.id = words.id
