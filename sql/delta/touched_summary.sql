{# Takes touched baskets. One row: how many will be stored and how many were, and about their times. #}
select
    count(items) as written,
    count(old_items) as replaced,
    count(*) filter (where items is not null and event_time is null) as timeless,
    max(event_time) as newest,
    max(old_time) as newest_replaced
from {{ touched }} as touched
