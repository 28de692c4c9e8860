{# Takes itemsets and anchors (code). A row: an itemset, and whether it is under one of those anchors. #}
{% set joins_whole_sets = true %}
select itemsets.*, anchors.code is not null as is_under
from {{ itemsets }} as itemsets
left join {{ anchors }} as anchors on anchors.code = {{ common.anchor_of("itemsets.id") }}
