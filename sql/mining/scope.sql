{# Which items an itemset may hold. #}
{% set joins_whole_sets = true %}

{# Takes the items with their counts, and the excluded values. A row: an item that is not excluded, or one that is. #}
{% macro wanted_items() %}
select code, count
from {{ items }} as items
where {{ "" if are_wanted else "not " }}({{ common.is_wanted("item", exclude, item_type) }})
{% endmacro %}

{# Takes the items, and values as text. A row: the position of a value that is one of the items. #}
{% macro known_items() %}
with given (place, item) as (
    values
{% for value in values %}
        ({{ loop.index0 }}, {{ value | literal }}){{ "" if loop.last else "," }}
{% endfor %}
)

select place from given where cast(item as {{ item_type }}) in (select item from {{ items }} as items)
{% endmacro %}

{# Takes the ancestors and the dictionary. A row: two codes that no itemset may hold together, the higher first. #}
{% macro related_pairs() %}
select {{ common.family_of("greatest(items.code, above.code)") }} + least(items.code, above.code) as pair
from {{ ancestors }} as ancestors
join {{ dictionary }} as items on items.item = ancestors.item
join {{ dictionary }} as above on above.item = ancestors.ancestor
{% endmacro %}
