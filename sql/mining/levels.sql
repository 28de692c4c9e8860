{# Counting level by level, in a projection (Walk in counting.py). #}
{% set joins_whole_sets = true %}
{% import "mining/counting.sql" as counting %}

{# Takes a projection, and counts the pairs of the anchors between two codes.
   A row: a pair that reaches `least_count`. Or, where `item` is NULL, the highest count among an
   anchor's other pairs.
   DuckDB's perfect hash aggregate would be quicker, but needs a setting of the user's connection. #}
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
