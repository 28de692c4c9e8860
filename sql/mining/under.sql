{# Takes itemsets and anchors (code). A row: an itemset, and whether it is under one of those anchors. #}
{% set joins_whole_sets = true %}
select itemsets.*, anchors.code is not null as is_under
from {{ itemsets }} as itemsets
left join {{ anchors }} as anchors on {{ common.family_of("anchors.code") }} = {{ common.family_in("itemsets.id") }}
