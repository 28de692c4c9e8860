{# Takes a run's changes. One row: how many winners and losers, and how many lack their old count. #}
select
    count(case when is_winner then 1 end),
    count(case when not is_winner then 1 end),
    count(case when old_count is null then 1 end)
from {{ changes }} as changes
