{# Takes a path, and its columns (or none). A row: a record of that JSON file. All of it is looked
   at while binding, so a bad line is found then. The formats match nothing, which keeps DuckDB from
   guessing at dates. #}
select *
from read_json(
    {{ path | literal }}, sample_size = -1, map_inference_threshold = -1, field_appearance_threshold = 0,
{% if row_limit %}
    maximum_object_size = {{ [row_limit, 2 ** 24] | max }},
{% endif %}
{% if columns %}
    auto_detect = true, columns = {
    {% for column in columns %}
        {{ column.name | literal }}: {{ column.type | literal }},
    {% endfor %}
    },
{% endif %}
    dateformat = 'never %Y', timestampformat = 'never %Y', compression = 'uncompressed'
)
