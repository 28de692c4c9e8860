{# Takes a table, a column of numbers and a number of bins.
   A row: its lowest value, or a break: the first value at or above a quantile k / bins.

   That cuts the rows where R's quantile() does, with no number that the data lacks. A quantile at
   the lowest value would leave the first bin empty, so it moves up to the next. #}
{% import "sources/categories.sql" as categories %}
with numbers as (
    select {{ categories.number(column, Kind.of(column.type)) }} as number from {{ table }} as source
),

tally as (
    select number, count(*) as cells
    from numbers
    where number > {{ categories.double("-Infinity") }} and number < {{ categories.double("Infinity") }}
    group by number
),

running as (
    select
        number,
        cells,
        row_number() over (order by number asc) as place,
        cast(sum(cells) over (order by number asc) as bigint) as so_far,
        cast(sum(cells) over () as bigint) as total
    from tally
),

{# How many of the quantiles lie at or below this value, and how many below it. #}
quantiles as (
    select
        number,
        place,
        least({{ sql.div("(so_far - 1) * " ~ bins, "greatest(total - 1, 1)") }}, {{ bins - 1 }}) as reached,
        case
            when place <= 2 then 0
            else {{ sql.div("(so_far - cells - 1) * " ~ bins, "greatest(total - 1, 1)") }}
        end as passed
    from running
)

select number, place > 1 as is_break from quantiles where place = 1 or reached > passed
