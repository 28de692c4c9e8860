{# Takes one level's counts. One row: what the level loop decides by (see Level). #}
with parents as (
    select
        count(*) filter (where count >= {{ reserve.min_count }}) as frequent,
        count(*) filter (where count >= {{ reserve.extend_from }}) as extended,
        count(*) as stored,
        max({{ common.number_of("id") }}) as last_number
    from {{ counts }} as counts
    where count >= {{ reserve.store_from }}
    group by parent
)

select
    sum(frequent), sum(extended), sum(stored), sum({{ sql.div("extended * (extended - 1)", 2) }}),
    sum(power(2, least(frequent, 62))), max(last_number)
from parents
