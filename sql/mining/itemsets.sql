{# Takes one level's counts, the itemsets of the level before, and the dictionary.
   A row: an itemset as it is stored. Only an extended one has its items spelled out. #}
{% set joins_whole_sets = true %}
select
    counts.id,
    counts.parent,
    counts.item,
    {{ size }} as size,
    case when counts.count >= {{ extend_from }} then {{ sql.list_with("parents.items", "dictionary.item") }} end as items,
    counts.count
from {{ counts }} as counts
join {{ parents }} as parents on parents.id = counts.parent
join {{ dictionary }} as dictionary on dictionary.code = counts.item
where counts.count >= {{ store_from }}
