{# Takes the rows of an item table. One row: the sum of their hashes. #}
select coalesce(sum({{ sql.row_hash(columns) }}), 0) from {{ rows }} as item_rows
