{# Takes anchors (code, count) and the dictionary. A row: one of them as an itemset, as it is stored. #}
{% set joins_whole_sets = true %}
select
    {{ common.family_of("anchors.code") }} as id,
    cast(0 as bigint) as parent,
    anchors.code as item,
    1 as size,
    {{ sql.list_of("dictionary.item") }} as items,
    anchors.count
from {{ anchors }} as anchors
join {{ dictionary }} as dictionary on dictionary.code = anchors.code
