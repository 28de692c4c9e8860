{# Takes the rows of an ARFF file, copied as CSV, and the names of its attributes.
   A row: one of them, even if all its values are missing. #}
{% import "files/text.sql" as text %}
select *
from read_csv(
    {{ path | literal }},
    columns = { {% for name in names %}{{ name | literal }}: 'varchar', {% endfor %} },
    delim = ',', quote = '"', escape = '"',
    {{ text.options(0, true, row_limit) }}
)
