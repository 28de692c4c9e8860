{# Takes candidates, and counts by id. A row: a candidate that occurs, with that count. #}
{% set joins_whole_sets = true %}
select itemsets.id, itemsets.parent, itemsets.item, counts.count
from {{ itemsets }} as itemsets
join {{ counts }} as counts on counts.id = itemsets.id
