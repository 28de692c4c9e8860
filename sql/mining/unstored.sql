{# Takes counts (parent, item, count), the stored itemsets and the frequent items.
   A row: one of those candidates that is not stored, and whose last item is frequent. #}
{% set joins_whole_sets = true %}
select counts.*
from {{ counts }} as counts
join {{ singles }} as singles on singles.item = counts.item
where not exists (select 1 from {{ stored }} as stored where stored.parent = counts.parent and stored.item = counts.item)
