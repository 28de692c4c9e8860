{# Takes a tally. A row: a count between the ceiling and the threshold, and how many itemsets that
   are not yet stored have it. #}
{% set joins_whole_sets = true %}
select count, count(*) as itemsets
from {{ tally }} as tally
where is_exact and not is_stored and count > {{ ceiling }} and count < {{ min_count }}
group by count
