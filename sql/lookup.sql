{# Takes a small table that a far larger stream of rows will be joined to. A row: a row of it. #}
select * from {{ table }} as source
