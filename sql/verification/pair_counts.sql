{# Takes occurrences and singles. A row: two items, and how many baskets hold both. #}
{% set joins_whole_sets = true %}
with numbered as (
    select occurrences.basket, singles.id
    from {{ occurrences }} as occurrences
    join {{ singles }} as singles on singles.item = occurrences.item
)

select rarer.id as prefix, commoner.id as last_item, count(*) as count
from numbered as rarer
join numbered as commoner on commoner.basket = rarer.basket and commoner.id > rarer.id
group by rarer.id, commoner.id
