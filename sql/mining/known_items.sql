{# Takes the items, and values as text. A row: the position of a value that is one of the items. #}
{% set joins_whole_sets = true %}
with given (place, item) as (
    values
{% for value in values %}
        ({{ loop.index0 }}, {{ value | literal }}){{ "" if loop.last else "," }}
{% endfor %}
)

select place from given where cast(item as {{ item_type }}) in (select item from {{ items }} as items)
