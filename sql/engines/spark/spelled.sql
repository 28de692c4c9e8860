{# Takes a table and its columns. A row: a row of it as text, for inline.sql to read back. #}
select
{% for column in columns %}
    cast({{ column.name | name }} as string){{ "," if not loop.last else "" }}
{% endfor %}
from {{ table }} as source
