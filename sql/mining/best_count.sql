{# Takes the items with their counts. One row: the count of the most common one not excluded. #}
{% set joins_whole_sets = true %}
select coalesce(max(count), 0)
from {{ items }} as items
where {{ common.is_wanted("item", exclude, item_type) }}
