{# Takes delimited files and their form.
   One row: how many rows have more cells than the header, and how many repeat it. #}
{% import "files/text.sql" as text %}
select
    count(*) filter (where trim(concat({{ text.cells(form.names | length, 2) }})) <> '') as overlong,
    count(*) filter (where {{ text.is_header(form.names) }}) as repeats
from {{ text.scan(paths, form) }} as cells
