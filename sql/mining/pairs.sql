{# Takes pair counts and the first tally. A row: a pair as a candidate, whose parent is its anchor. #}
{% set joins_whole_sets = true %}
select
    parent.id as parent,
    partner.id as partner,
    counts.item,
    counts.held,
    counts.delta,
    least(parent.old_count, partner.old_count) as old_bound,
    parent.count as parent_count,
    partner.count as partner_count
from {{ counts }} as counts
join {{ singles }} as parent on parent.item = counts.anchor
join {{ singles }} as partner on partner.item = counts.item
{% if least_count %}
where greatest(counts.held, counts.held + counts.delta) >= {{ least_count }}
{% endif %}
