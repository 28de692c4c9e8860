{# Takes a table, some of its columns and a number of rows. A row: one of its first rows, as text. #}
select
{% for column in columns %}
    cast(source.{{ column.name | name }} as {{ sql.text() }}) as cell_{{ loop.index0 }}{{ "," if not loop.last else "" }}
{% endfor %}
from {{ table }} as source
limit {{ rows }}
