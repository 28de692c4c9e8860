{# Takes the dictionary, and every item's count and ceiling by code. A row: an item as it is stored. #}
{% set joins_whole_sets = true %}
select dictionary.code, dictionary.item, anchors.count, anchors.ceiling
from {{ dictionary }} as dictionary
join {{ anchors }} as anchors on anchors.code = dictionary.code
