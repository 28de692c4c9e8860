{# Takes items, and the ceilings of those that were mined. A row: an item's count and ceiling. #}
{% set joins_whole_sets = true %}
select items.code, items.count, ceilings.ceiling
from {{ items }} as items
left join {{ ceilings }} as ceilings on ceilings.code = items.code
