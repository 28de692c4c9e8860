{# Takes the words of one level's extended itemsets. This is Apriori's join, for one slice of the parents.
   A row: a candidate one item longer that reaches `least_count`. #}
{% set joins_whole_sets = true %}
{% import "mining/counting.sql" as counting %}
select one.id as parent, other.item, cast(sum({{ counting.shared_baskets() }}) as bigint) as count
from {{ counting.siblings(counting.sliced(words, slice, slices), scope) }}
group by one.id, other.item
having sum({{ counting.shared_baskets() }}) >= {{ least_count }}
