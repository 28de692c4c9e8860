{# Takes trimmed baskets. Pairs each basket with itself, for one slice of the anchors.
   A row: a pair that occurs, with its counts in history and in the change. Its anchor is its rarer
   item, which has the higher code. #}
{% set joins_whole_sets = true %}
with anchors as (
    select side, items, {{ sql.unnest("items") }} as anchor
    from {{ sql.to_unnest(baskets ~ " as baskets") }}
),

pairs as (
    select side, anchor, {{ sql.unnest("items") }} as item
    from anchors
    {% if slices > 1 %}
    where anchor % {{ slices }} = {{ slice }}
    {% endif %}
)

select anchor, item, {{ common.counts_by_side("side", 1, sides) }}
from pairs
where item < anchor
group by anchor, item
