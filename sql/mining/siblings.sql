{# Takes a tally, and the kept pairs to prune by (or none). This is Apriori's candidate generation.
   A row: a candidate one item longer, made of two kept itemsets that differ in their last item.
   `words` names the tally's columns of packed bits, if it has any. #}
{% set joins_whole_sets = true %}
select
    parent.id as parent,
    partner.id as partner,
    partner.item,
    least(parent.old_count, partner.old_count) as old_bound,
    parent.count as parent_count,
    {% for word in words %}
    parent.{{ word }} & partner.{{ word }} as {{ word }},
    {% endfor %}
    partner.count as partner_count
from {{ tally }} as parent
join {{ tally }} as partner on partner.parent = parent.parent and partner.item < parent.item
where {{ common.is_kept("parent", ceiling) }} and {{ common.is_kept("partner", ceiling) }}
{% if slices > 1 %}
    {# By a prime first, as an id's own remainder only repeats the slice of the level before. #}
    and abs(parent.parent) % 1021 % {{ slices }} = {{ slice }}
    and abs(partner.parent) % 1021 % {{ slices }} = {{ slice }}
{% endif %}
{% if pairs %}
    and cast(parent.item as bigint) * {{ last_code + 1 }} + partner.item
        in (select packed from {{ pairs }} as pairs)
{% endif %}
