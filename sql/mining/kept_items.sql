{# Takes the first tally. A row: an item that may be part of a larger itemset. #}
{% set joins_whole_sets = true %}
select item from {{ tally }} as tally where {{ common.is_kept("tally", ceiling) }}
