{# Takes the items with their new counts, and the stored itemsets (or none).
   A row: an item that is stored or above the ceiling, as a row of the first tally (see tally.sql). #}
{% set joins_whole_sets = true %}
select
    -cast(item_counts.code as bigint) as id,
    cast(0 as bigint) as parent,
    cast(0 as bigint) as partner,
    item_counts.code as item,
    {{ "stored.id is not null" if stored else "false" }} as is_stored,
    true as is_exact,
    item_counts.count - item_counts.delta as old_count,
    item_counts.delta,
    item_counts.count,
    cast({{ baskets }} as bigint) as parent_count,
    cast({{ baskets }} as bigint) as partner_count
from {{ item_counts }} as item_counts
{% if stored %}
left join (select id from {{ stored }} as itemsets where size = 1) as stored
    on stored.id = -item_counts.code
{% endif %}
where (item_counts.count > {{ ceiling }}{{ " or stored.id is not null" if stored else "" }})
    and {{ common.is_wanted("item_counts.item", exclude, item_type) }}
