{# Takes one level's itemsets. A row: one of them with the last item of a later sibling added. #}
{% set joins_whole_sets = true %}
select {{ sql.serial() }} as id, earlier.id as prefix, later.last_item
from {{ itemsets }} as earlier
join {{ itemsets }} as later on later.prefix = earlier.prefix and later.last_item > earlier.last_item
