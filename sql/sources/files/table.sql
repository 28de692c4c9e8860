{# Takes the cells of delimited files, and their header. A row: a row that is not blank, nor the
   header again. #}
{% import "sources/files/text.sql" as text %}
select
{% for name in names %}
    cell_{{ loop.index0 }} as {{ name | name }}{{ "," if not loop.last else "" }}
{% endfor %}
from {{ cells }} as cells
where coalesce({% for name in names %}cell_{{ loop.index0 }}, {% endfor %}null) is not null
    and ({{ text.is_header(names) }}) is not true
