{# Takes occurrences. A row: an item that reaches the count, numbered from the rarest. #}
{% set joins_whole_sets = true %}
select
    row_number() over (order by count(*) asc, item asc) as id,
    item,
    {{ sql.list_of("item") }} as items,
    count(*) as count
from {{ occurrences }} as occurrences
group by item
having count(*) >= {{ least_count }}
