{# Takes a tally. One row: the numbers that the level loop decides by (see Census). #}
with flagged as (
    select *, {{ common.is_kept("tally", ceiling) }} as is_kept from {{ tally }} as tally
),

families as (
    select
        count(*) filter (where is_kept) as kept,
        count(*) filter (where is_kept and not is_stored) as fresh,
        count(*) filter (where is_exact and count >= {{ min_count }}) as frequent,
        count(*) filter (where is_kept and not is_stored and count < {{ min_count }}) as reserved,
        count(*) filter (where not is_stored and least(parent_count, partner_count) > {{ ceiling }})
            as candidates,
        max(count) filter (where not is_exact) as reach,
        max(id) as last_id
    from flagged
    group by parent
)

select
    coalesce(sum(kept), 0) as kept,
    coalesce(sum(fresh), 0) as fresh,
    coalesce(sum(frequent), 0) as frequent,
    coalesce(sum(reserved), 0) as reserved,
    coalesce(sum(candidates), 0) as candidates,
    coalesce(sum({{ sql.div("kept * (kept - 1)", 2) }}), 0) as sibling_pairs,
    coalesce(max(reach), 0) as reach,
    coalesce(max(last_id), 0) as last_id
from families
