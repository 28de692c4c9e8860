{# Takes the items with their counts, and the excluded values. A row: an item that is not excluded, or one that is. #}
select code, count
from {{ items }} as items
where {{ "" if are_wanted else "not " }}({{ common.is_wanted("item", exclude, item_type) }})
