{# Takes the tallies of all levels. A row: a stored itemset whose count has moved, and its new count. #}
select id, count from {{ tallies }} as tallies where is_stored and delta <> 0
