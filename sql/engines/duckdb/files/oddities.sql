{# Takes the cells of delimited files, and their header.
   One row: how many rows have more cells than the header, and how many repeat it. #}
{% import "files/text.sql" as text %}
select
    count(*) filter (where trim(concat({{ text.cells(names | length, 2) }})) <> '') as overlong,
    count(*) filter (where {{ text.is_header(names) }}) as repeats
from {{ cells }} as cells
