{# Takes a run's number and its winners and losers. A row: one of them, as it is stored. #}
select
    cast({{ run }} as bigint) as run,
    items,
    cast(case when is_winner then 'winner' else 'loser' end as {{ sql.text() }}) as change,
    old_count,
    new_count
from {{ changes }} as changes
