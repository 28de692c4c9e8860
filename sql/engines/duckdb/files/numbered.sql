{# Takes the rows of one file, and its path. A row: the same, keyed by the path and its position,
   neither of which changes when lines or files are added. #}
select {{ path | literal }} as {{ file | name }}, row_number() over () as {{ row | name }}, *
from {{ table }} as part
