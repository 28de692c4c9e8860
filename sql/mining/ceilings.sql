{# Takes anchors that were just mined, the counts of their pairs (or none), the reserve of that level,
   and the count below which longer candidates were dropped. A row: an anchor and its ceiling. #}
{% set joins_whole_sets = true %}
{% if pairs %}
with families as (
    select
        parent,
        max(case when count < {{ reserve.store_from }} then count else 0 end) as highest_unstored,
        sum(case when count >= {{ reserve.extend_from }} then 1 else 0 end) as extended
    from {{ pairs }} as pairs
    group by parent
)

select
    anchors.code,
    cast(case when families.extended > 1 then {{ store_from - 1 }} else coalesce(families.highest_unstored, 0) end as bigint) as ceiling
from {{ anchors }} as anchors
left join families on families.parent = {{ common.family_of("anchors.code") }}
{% else %}
select code, cast(0 as bigint) as ceiling from {{ anchors }} as anchors
{% endif %}
