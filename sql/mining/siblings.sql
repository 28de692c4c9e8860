{# Takes a tally and the kept pairs. This is Apriori's candidate generation.
   A row: a candidate one item longer, made of two kept itemsets that differ in their last item. #}
with kept as (
    select id, parent, item, old_count, count
    from {{ tally }} as tally
    where {{ common.is_kept("tally", ceiling) }}
    {% if slices > 1 %}
        and abs(parent) % {{ slices }} = {{ slice }}
    {% endif %}
)

select
    parent.id as parent,
    partner.id as partner,
    partner.item,
    least(parent.old_count, partner.old_count) as old_bound,
    parent.count as parent_count,
    partner.count as partner_count
from kept as parent
join kept as partner on partner.parent = parent.parent and partner.item < parent.item
where cast(parent.item as bigint) * {{ last_code + 1 }} + partner.item
    in (select packed from {{ pairs }} as pairs)
