{# Takes a model's itemsets and state. A row: a frequent itemset. #}
select itemsets.items, itemsets.size, itemsets.count, cast(itemsets.count as {{ sql.double() }}) / state.baskets as support
from {{ itemsets }} as itemsets
join {{ state }} as state on itemsets.count >= state.min_count
order by itemsets.count desc, itemsets.size, itemsets.items
