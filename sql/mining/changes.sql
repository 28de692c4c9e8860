{# Takes the stored itemsets, their recounts (or none) and the fresh itemsets (or none).
   A row: an itemset that has crossed the threshold. #}
{% set joins_whole_sets = true %}
with moved as (
    select stored.items, stored.count as old_count, stored.count >= {{ old_min_count }} as was_frequent,
        {{ "coalesce(recounts.count, stored.count)" if recounts else "stored.count" }} as new_count
    from {{ stored }} as stored
    {% if recounts %}
    left join {{ recounts }} as recounts on recounts.id = stored.id
    {% endif %}
    {% if fresh %}
    union all
    select items, old_count, false as was_frequent, count as new_count from {{ fresh }} as fresh
    {% endif %}
)

select
    cast({{ run }} as bigint) as run,
    items,
    case when was_frequent then 'loser' else 'winner' end as change,
    old_count,
    new_count
from moved
where was_frequent <> (new_count >= {{ min_count }})
