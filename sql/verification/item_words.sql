{# Takes occurrences and singles. A row: an item's bits for 63 baskets in a row. #}
{% set joins_whole_sets = true %}
select
    singles.id,
    {{ sql.div("occurrences.basket", 63) }} as word,
    bit_or(cast(1 as bigint) << cast(occurrences.basket % 63 as integer)) as bits
from {{ occurrences }} as occurrences
join {{ singles }} as singles on singles.item = occurrences.item
group by singles.id, {{ sql.div("occurrences.basket", 63) }}
