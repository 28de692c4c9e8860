{# Takes the cells of delimited files, and their header. A row: a row that is not blank, nor the
   header again. A CASE stops at its first match, so most cells are never looked at. #}
{% import "sources/files/text.sql" as text %}
select
{% for name in names %}
    {{ text.tidy("cell_" ~ loop.index0) }} as {{ name | name }}{{ "," if not loop.last else "" }}
{% endfor %}
from {{ cells }} as cells
where case
    when {{ text.is_header(names) }} then false
    when ascii(cell_0) between 33 and 126 then true
    else {{ text.tidy("concat(" ~ text.cells(0, names | length) ~ ")") }} is not null
end
