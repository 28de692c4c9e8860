{# Takes a table, and rows of keys. A row: a row of the table that DELETE would leave. #}
select * from {{ table }} as stored
anti join {{ rows }} as given on {{ common.same_key("given", "stored", keys) }}
