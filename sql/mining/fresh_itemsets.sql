{# Takes a tally, and the itemsets one item shorter (none for the first level).
   A row: an itemset to store for the first time, with its items spelled out. #}
{% set joins_whole_sets = true %}
select
    tally.id,
    tally.parent,
    tally.item,
    {{ size }} as size,
    {% if parents %}
    {{ sql.list_with("parents.items", "dictionary.item") }} as items,
    {% else %}
    {{ sql.list_of("dictionary.item") }} as items,
    {% endif %}
    tally.count,
    tally.old_count
from {{ tally }} as tally
join {{ dictionary }} as dictionary on dictionary.code = tally.item
{% if parents %}
join {{ parents }} as parents on parents.id = tally.parent
{% endif %}
where tally.is_exact and not tally.is_stored and tally.count > {{ ceiling }}
