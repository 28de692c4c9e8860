{# Takes trimmed baskets, and the items of risers that are pairs. A row: a riser and its count. #}
{% set joins_whole_sets = true %}
with anchors as (
    select items, {{ sql.unnest("items") }} as anchor from {{ sql.to_unnest(baskets ~ " as baskets") }}
),

pairs as (
    select anchor, {{ sql.unnest("items") }} as item
    from anchors
    where anchor in (select anchor from {{ risers }} as risers)
),

wanted as (
    select id, cast(anchor as bigint) * {{ last_code + 1 }} + item as packed
    from {{ risers }} as risers
    where item <> anchor
)

select wanted.id, count(*) as count
from pairs
join wanted on wanted.packed = cast(pairs.anchor as bigint) * {{ last_code + 1 }} + pairs.item
where pairs.item < pairs.anchor
group by wanted.id
