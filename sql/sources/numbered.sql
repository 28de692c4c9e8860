{# Takes a table with a basket in each row. A row: the same, with its position as a key. #}
select {{ sql.serial() }} as {{ key | name }}, * from {{ table }} as source
