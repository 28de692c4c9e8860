{# Takes the itemsets and items of format 1, whose ids do not name their anchor.
   A row: an itemset as format 2 stores it. All of them were extended. #}
{% set joins_whole_sets = true %}
with anchors as (
    select members.id, max(items.code) as anchor, count(*) as size
    from (select id, {{ sql.unnest("items") }} as member from {{ itemsets }} as itemsets) as members
    join {{ items }} as items on items.item = members.member
    group by members.id
),

renumbered as (
    select id, {{ common.family_of("anchor") }} + row_number() over (partition by anchor order by size asc, id asc) - 1 as new_id
    from anchors
)

select own.new_id as id, coalesce(parents.new_id, 0) as parent, itemsets.item, itemsets.size, itemsets.items, itemsets.count
from {{ itemsets }} as itemsets
join renumbered as own on own.id = itemsets.id
left join renumbered as parents on parents.id = itemsets.parent
