{# Takes one level's counts. Unless they have their `items`, also the itemsets of the level before and
   the dictionary. A row: an itemset as it is stored. Only an extended one has its items spelled out. #}
{% set joins_whole_sets = true %}
{% set items = sql.list_with("parents.items", "dictionary.item") if parents else "counts.items" %}
select
    counts.id,
    counts.parent,
    counts.item,
    {{ size }} as size,
    {{ items if extend_from == store_from else "case when counts.count >= " ~ extend_from ~ " then " ~ items ~ " end" }} as items,
    counts.count
from {{ counts }} as counts
{% if parents %}
join {{ parents }} as parents on parents.id = counts.parent
join {{ dictionary }} as dictionary on dictionary.code = counts.item
{% endif %}
where counts.count >= {{ store_from }}
