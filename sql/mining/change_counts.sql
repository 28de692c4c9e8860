{# Takes a run's changes. One row: how many winners and losers. #}
select count(*) filter (where change = 'winner'), count(*) filter (where change = 'loser')
from {{ changes }} as changes
