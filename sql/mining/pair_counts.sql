{# Takes trimmed baskets and the first tally. Pairs each basket with itself.
   A row: a pair that occurs, with its counts in history and in the change. A pair's parent is its
   rarer item, which has the higher code. #}
with anchors as (
    select side, items, {{ sql.unnest("items") }} as anchor from {{ baskets }} as baskets
),

pairs as (
    select side, anchor, {{ sql.unnest("items") }} as item
    from anchors
    {% if slices > 1 %}
    where anchor % {{ slices }} = {{ slice }}
    {% endif %}
),

counts as (
    select anchor, item, {{ common.counts_by_side("side", 1, sides) }}
    from pairs
    where item < anchor
    group by anchor, item
)

select
    parent.id as parent,
    partner.id as partner,
    counts.item,
    counts.held,
    counts.delta,
    least(parent.old_count, partner.old_count) as old_bound,
    parent.count as parent_count,
    partner.count as partner_count
from counts
join {{ singles }} as parent on parent.item = counts.anchor
join {{ singles }} as partner on partner.item = counts.item
{% if least_count %}
where counts.held + counts.delta >= {{ least_count }}
{% endif %}
