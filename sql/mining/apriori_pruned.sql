{# Takes candidates, and the frequent itemsets one item shorter. A row: a candidate whose subsets are all frequent. #}
{% set joins_whole_sets = true %}
with members as (
    select id, items, {{ sql.unnest("items") }} as left_out from {{ candidates }} as candidates
),

supported as (
    select members.id
    from members
    join {{ frequent }} as frequent on frequent.items = {{ sql.list_without("members.items", "members.left_out") }}
    group by members.id
    having count(*) = {{ size }}
)

select candidates.* from {{ candidates }} as candidates join supported on supported.id = candidates.id
