{# Takes a table, some of its columns and the most rows wanted (or none).
   A row: a value that occurs in those columns, as text. #}
{% set members %}
{% for column in columns %}cast(source.{{ column.name | name }} as {{ sql.text() }}){{ ", " if not loop.last else "" }}{% endfor %}
{% endset %}
with cells as (
    select {{ sql.unnest(sql.list_of(members)) if columns | length > 1 else members }} as cell
    from {{ table }} as source
)

select distinct cell from cells where trim(cell) <> ''
{% if rows %}
limit {{ rows }}
{% endif %}
