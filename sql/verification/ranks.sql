{# Takes the frequent itemsets. One row: how many of two or more items are above the threshold, and in all. #}
select count(case when count > {{ min_count }} then 1 end), count(*)
from {{ itemsets }} as itemsets
where {{ sql.length("items") }} > 1
