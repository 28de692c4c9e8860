{# Takes delimited files of one form. A row: a row of theirs, as tidy text, with two cells more
   than the header has, to show the rows that run over. #}
{% import "sources/files/text.sql" as text %}
{% set places = range(form.names | length + 2) %}
select
{% for place in places %}
    {{ text.tidy("raw_" ~ place) }} as cell_{{ place }}{{ "," if not loop.last else "" }}
{% endfor %}
from read_csv(
    [{{ paths | map("literal") | join(", ") }}],
    columns = { {% for place in places %}'raw_{{ place }}': 'varchar', {% endfor %} },
    delim = {{ form.delimiter | literal }}, quote = '"', escape = '"',
    {{ text.options(form.skip, form.is_copy) }}
)
