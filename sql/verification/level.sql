{# Takes counts (prefix, last_item, count), the level before and the singles.
   A row: an itemset that reaches the count. #}
{% set joins_whole_sets = true %}
select
    {{ sql.serial() }} as id,
    counts.prefix,
    counts.last_item,
    {{ sql.list_with("prefixes.items", "singles.item") }} as items,
    counts.count
from {{ counts }} as counts
join {{ prefixes }} as prefixes on prefixes.id = counts.prefix
join {{ singles }} as singles on singles.id = counts.last_item
where counts.count >= {{ least_count }}
