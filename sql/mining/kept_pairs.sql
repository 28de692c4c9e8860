{# Takes the second tally. A row: a pair that may be part of a larger itemset. #}
{% set joins_whole_sets = true %}
select id, -parent as anchor, item, -parent * {{ last_code + 1 }} + item as packed
from {{ tally }} as tally
where {{ common.is_kept("tally", ceiling) }}
