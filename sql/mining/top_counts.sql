{# Takes itemsets with counts. A row: one of the highest counts above `least_count`, and how many have it. #}
select count, count(*) as itemsets
from {{ counts }} as counts
where count > {{ least_count }}
group by count
order by count desc
limit {{ most }}
