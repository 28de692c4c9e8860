{# Takes a table, some of its columns and some texts.
   A row (at most one): the place of a column that holds one of the texts, from 0, and that text. #}
{% macro cell(column) %}cast(source.{{ column.name | name }} as {{ sql.text() }}){% endmacro %}
{% set wanted = "(" ~ texts | map("literal") | join(", ") ~ ")" %}
with hits as (
    select
        case
        {% for column in columns %}
            when {{ cell(column) }} in {{ wanted }} then {{ loop.index0 }}
        {% endfor %}
        end as place,
        case
        {% for column in columns %}
            when {{ cell(column) }} in {{ wanted }} then {{ cell(column) }}
        {% endfor %}
        end as cell
    from {{ table }} as source
)

select place, cell from hits where place is not null limit 1
