{# Takes the stored itemsets and their counts in the delta (or none). A row: one of them, with both counts. #}
{% set joins_whole_sets = true %}
select
    stored.id, stored.parent, stored.item, stored.size, stored.items,
    {{ "coalesce(counts.count, stored.count)" if counts else "stored.count" }} as count,
    stored.count as old_count
from {{ stored }} as stored
{% if counts %}
left join {{ counts }} as counts on counts.id = stored.id
{% endif %}
