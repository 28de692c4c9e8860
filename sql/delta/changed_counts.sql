{# Takes changed baskets. One row: how many were added and how many removed. #}
select count(*) filter (where side = 1), count(*) filter (where side = -1) from {{ changed }} as changed
