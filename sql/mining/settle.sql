{# Takes a tally, its risers' items, and their counts in history.
   A row: a row of the tally that is now exact. The others are known to stay below the ceiling. #}
{% set joins_whole_sets = true %}
with counted as (
    select risers.id, coalesce(counts.count, 0) as count
    from {{ risers }} as risers
    left join {{ counts }} as counts on counts.id = risers.id
    where risers.item = risers.anchor
)

select
    tally.id,
    tally.parent,
    tally.partner,
    tally.item,
    tally.is_stored,
    true as is_exact,
    coalesce(counted.count, tally.old_count) as old_count,
    tally.delta,
    coalesce(counted.count + tally.delta, tally.count) as count,
    tally.parent_count,
    {% for word in words %}
    tally.{{ word }},
    {% endfor %}
    tally.partner_count
from {{ tally }} as tally
left join counted on counted.id = tally.id
where tally.is_exact or counted.id is not null
