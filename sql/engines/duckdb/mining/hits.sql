{# CTEs that end in `hits`. A row: a wanted pair in a basket, with the basket's place among those of
   the pair's anchor in the same block.

   Each anchor gathers its baskets in a list, which numbers them faster than a window can. #}
{% macro hits(baskets, pairs, block, last_code, has_few_anchors=false) %}
gathered as (
    select anchor, {{ block }} as block, list(basket) as holders
    from (select basket, side, unnest(items) as anchor from {{ baskets }})
    {% if has_few_anchors %}
    where anchor in (select anchor from {{ pairs }})
    {% endif %}
    group by all
),

places as (
    select
        anchor,
        block,
        anchor::bigint * {{ last_code + 1 }} as packed_anchor,
        unnest(holders) as basket,
        unnest(range(len(holders))) as place
    from {{ sql.to_unnest("gathered") }}
),

occurrences as (
    select anchor, block, packed_anchor, place::integer as place, unnest(items) as item
    from places
    join {{ baskets }} using (basket)
),

hits as (
    select pairs.id, occurrences.anchor, block, place
    from occurrences
    join {{ pairs }} as pairs on pairs.packed = packed_anchor + occurrences.item
    where occurrences.item < occurrences.anchor
)
{% endmacro %}
