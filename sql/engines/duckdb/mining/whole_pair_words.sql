{# Takes the words of pairs, one each, and the dictionary. A row: one of them as whole_sibling_counts.sql takes it. #}
select words.*, false as is_perfect, last.item as value, {{ sql.sorted("[anchors.item, last.item]") }} as items
from {{ words }} as words
join {{ dictionary }} as last on last.code = words.item
join {{ dictionary }} as anchors on {{ common.family_of("anchors.code") }} = words.parent
