{# Takes a run's changes. One row: how many winners and losers. #}
{% set joins_whole_sets = true %}
select count(*) filter (where change = 'winner'), count(*) filter (where change = 'loser')
from {{ changes }} as changes
