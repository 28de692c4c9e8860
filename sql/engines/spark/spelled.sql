{# Takes a table, its columns, and the most rows to give.
   A row: a row of it as text, for inline.sql to read back. #}
select
{% for column in columns %}
    cast({{ column.name | name }} as string){{ "," if not loop.last else "" }}
{% endfor %}
from {{ table }} as source
limit {{ most }}
