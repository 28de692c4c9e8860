{# Takes the ancestors and the dictionary. A row: two codes that no itemset may hold together, the higher first. #}
{% set joins_whole_sets = true %}
select {{ common.family_of("greatest(items.code, above.code)") }} + least(items.code, above.code) as pair
from {{ ancestors }} as ancestors
join {{ dictionary }} as items on items.item = ancestors.item
join {{ dictionary }} as above on above.item = ancestors.ancestor
