{# Takes the columns of a matrix, as sources/lists.sql gives them: `basket` is a column's name, and
   `items` are its rows, from 0. A row: one cell that holds an item, keyed by its row, from 1. #}
with cells as (
    select {{ sql.unnest("items") }} as place, basket as label from {{ columns }} as columns
)

select place + 1 as {{ key | name }}, label as imsc_item from cells
