{# Takes the affected itemsets, and all that are stored. One row: how many frequent ones are due, and how many others are stored. #}
select count(*) filter (where count >= {{ min_count }}), (select count(*) from {{ stored }} as stored) - count(*)
from {{ affected }} as affected
where is_due
