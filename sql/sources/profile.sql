{# Takes a table, a column and a separator (or none): a cell that holds it, such as 1,3, is no number.
   One row: how many of its cells are filled, are true or false, and are numbers; how many different
   numbers there are; and one cell that is no number. #}
{% import "sources/categories.sql" as categories %}
with tally as (
    select {{ categories.text(column) }} as cell, count(*) as cells
    from {{ table }} as source
    where source.{{ column.name | name }} is not null
    group by 1
),

parsed as (
    select
        cell,
        cells,
    {% if separator %}
        case when position({{ separator | literal }} in cell) = 0 then {{ categories.number_in("cell") }} end as number
    {% else %}
        {{ categories.number_in("cell") }} as number
    {% endif %}
    from tally
)

select
    cast(coalesce(sum(cells), 0) as bigint) as cells,
    cast(coalesce(sum(cells) filter (where lower(cell) in ('true', 'false')), 0) as bigint) as flags,
    cast(coalesce(sum(cells) filter (where number is not null), 0) as bigint) as numbers,
    count(number) as different_numbers,
    min(cell) filter (where number is null) as stray
from parsed
