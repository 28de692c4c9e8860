{# Counting level by level, in a projection (Walk in counting.py). #}
{% set joins_whole_sets = true %}
{% import "mining/counting.sql" as counting %}

{# Takes a projection, and counts the pairs of the anchors between two codes.
   A row: a pair that reaches `least_count`. Or, where `item` is NULL, the highest count among an
   anchor's other pairs. #}
{% macro pair_counts() %}
with pairs as (
    {{ counting.pairs("(select * from " ~ projection ~ " where anchor between " ~ first ~ " and " ~ last ~ ")") }}
),

counts as (
    select anchor, case when count(*) >= {{ least_count }} then item end as item, count(*) as count
    from pairs
    where {{ counting.is_allowed("anchor", "item", scope) }}
    group by anchor, pairs.item
)

select {{ common.family_of("anchor") }} as parent, item, max(count) as count from counts group by anchor, item
{% endmacro %}

{# Takes a projection and the extended pairs. A row: one word of a pair that has a sibling, with a bit
   for each basket that holds it. Each anchor numbers its own baskets, so words are full however
   sparse the data is. If one may have several words, `width` is a power of two. #}
{% macro pair_words() %}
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
{% endmacro %}

{# Takes the words of one level's extended itemsets. This is Apriori's join, for one slice of the parents.
   A row: a candidate one item longer that reaches `least_count`. #}
{% macro sibling_counts() %}
select one.id as parent, other.item, cast(sum({{ counting.shared_baskets() }}) as bigint) as count
from {{ counting.siblings(counting.sliced(words, slice, slices), scope) }}
group by one.id, other.item
having sum({{ counting.shared_baskets() }}) >= {{ least_count }}
{% endmacro %}

{# Takes one level's extended itemsets, and the words of the level before.
   A row: one word of an itemset, the AND of those of the two siblings that made it. #}
{% macro sibling_words() %}
select itemsets.id, itemsets.parent, itemsets.item, one.word, one.bits & other.bits as bits
from {{ itemsets }} as itemsets
join {{ words }} as one on one.id = itemsets.parent
join {{ words }} as other on other.parent = one.parent and other.item = itemsets.item and other.word = one.word
{% endmacro %}
