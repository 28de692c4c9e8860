{# Takes a table, some of its columns and some texts. One row: for each column, whether it holds one. #}
select
{% for column in columns %}
    bool_or(cast(source.{{ column.name | name }} as {{ sql.text() }}) in ({{ texts | map("literal") | join(", ") }}))
        as holds_{{ loop.index0 }}{{ "," if not loop.last else "" }}
{% endfor %}
from {{ table }} as source
