{# Takes a projection, and counts the pairs of the anchors between two codes.
   A row: a pair that reaches `least_count`. Or, where `item` is NULL, the highest count among an
   anchor's other pairs. #}
{% set joins_whole_sets = true %}
{% import "mining/counting.sql" as counting %}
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
