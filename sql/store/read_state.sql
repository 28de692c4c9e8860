{# Takes a model's state table. One row: the three columns that every format has. #}
select format, name, document from {{ state }} as state
