{# Takes one level's extended itemsets, and the words of the level before.
   A row: one word of an itemset, the AND of those of the two siblings that made it. #}
{% set joins_whole_sets = true %}
select itemsets.id, itemsets.parent, itemsets.item, one.word, one.bits & other.bits as bits
from {{ itemsets }} as itemsets
join {{ words }} as one on one.id = itemsets.parent
join {{ words }} as other on other.parent = one.parent and other.item = itemsets.item and other.word = one.word
