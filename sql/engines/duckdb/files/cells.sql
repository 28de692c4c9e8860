{# Takes delimited files of one form. A row: a row of theirs, as text, with two cells more than the
   header has, to show the rows that run over. #}
{% import "files/text.sql" as text %}
select *
from read_csv(
    [{{ paths | map("literal") | join(", ") }}],
    columns = { {% for place in range(form.names | length + 2) %}'cell_{{ place }}': 'varchar', {% endfor %} },
    delim = {{ form.delimiter | literal }}, quote = '"', escape = '"',
    {{ text.options(form.skip, form.is_copy, form.row_limit) }}
)
