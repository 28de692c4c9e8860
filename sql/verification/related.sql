{# Takes the ancestors and the frequent items. A row: the numbers of an item and a group above it, as a pair. #}
select cast(least(below.number, above.number) as bigint) * 2147483648 + greatest(below.number, above.number) as pair
from {{ ancestors }} as ancestors
join {{ singles }} as below on below.item = ancestors.item
join {{ singles }} as above on above.item = ancestors.ancestor
