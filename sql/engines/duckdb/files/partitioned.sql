{# Takes the rows of files in one partition, and its columns with their values.
   A row: the same, with those columns last, as text. #}
select
    *,
{% for name, value in partitions.items() %}
    cast({{ value | literal }} as varchar) as {{ name | name }},
{% endfor %}
from {{ table }} as part
