{# Takes a table. One row: how many rows it has. #}
select count(*) from {{ table }} as source
