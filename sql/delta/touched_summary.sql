{# Takes touched baskets. One row: how many will be stored and how many were, and about their times and sizes. #}
select
    count(items) as written,
    count(old_items) as replaced,
    count(*) filter (where items is not null and event_time is null) as timeless,
    max(event_time) as newest,
    max(old_time) as newest_replaced,
    coalesce(max({{ sql.length("items") }}), 0) as largest,
    coalesce(sum({{ sql.length("items") }}), 0) as lines
from {{ touched }} as touched
