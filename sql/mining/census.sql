{# Takes a tally. One row: the numbers that the level loop decides by (see Census), NULL for none. #}
{% set joins_whole_sets = true %}
{% set is_fresh = "is_exact and not is_stored and count > " ~ ceiling %}
with families as (
    select count(*) as kept
    from {{ tally }} as tally
    where {{ common.is_kept("tally", ceiling) }}
    group by parent
)

select
    count(*) filter (where is_stored) as stored,
    count(*) filter (where {{ is_fresh }}) as fresh,
    count(*) filter (where is_exact and count >= {{ min_count }}) as frequent,
    count(*) filter (where {{ is_fresh }} and count < {{ min_count }}) as reserved,
    count(*) filter (where not is_stored and least(parent_count, partner_count) > {{ ceiling }})
        as candidates,
    (select sum({{ sql.div("kept * (kept - 1)", 2) }}) from families) as sibling_pairs,
    max(count) filter (where not is_exact) as reach,
    max(id) as last_id
from {{ tally }} as tally
