{# Takes changed baskets. One row: how many were added, how many removed, and their lines. #}
select count(case when side = 1 then 1 end), count(case when side = -1 then 1 end), coalesce(sum({{ sql.length("items") }}), 0)
from {{ changed }} as changed
