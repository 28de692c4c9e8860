{# Takes delimited files and their form. A row: a row that is not blank, nor the
   header again, nor units or totals. A CASE stops at its first match, so few cells are looked at. #}
{% import "files/text.sql" as text %}
{% set names = form.names %}
select
{% for name in names %}
    {% set cell = "cell_" ~ loop.index0 %}
    {{ text.tidy(cell) if form.is_trimmed_in_sql else cell }} as {{ name | name }}{{ "," if not loop.last else "" }}
{% endfor %}
from {{ text.scan(paths, form) }} as cells
where case
    when {{ text.is_header(names) }} then false
{% for row in form.skipped %}
    when {{ text.is_row(row, names | length) }} then false
{% endfor %}
    when ascii(cell_0) between 33 and 126 then true
    else trim(concat({{ text.cells(0, names | length) }}), {{ text.spaces() }}) <> ''
end
