{# Takes rows of text and their columns. A row: one of them, which Spark can read without a job. #}
select
{% for column in columns %}
    cast(col{{ loop.index }} as {{ column.type }}) as {{ column.name | name }}{{ "," if not loop.last else "" }}
{% endfor %}
from values
{% for row in rows %}
    ({{ row | map("literal") | join(", ") }}){{ "," if not loop.last else "" }}
{% endfor %}
