{# Takes one level's counts. One row: what the level loop decides by (see Level). #}
with parents as (
    select
        sum(case when count >= {{ reserve.min_count }} then 1 else 0 end) as frequent,
        sum(case when count >= {{ reserve.extend_from }} then 1 else 0 end) as extended,
        count(*) as stored,
        max({{ common.number_of("id") }}) as last_number
    from {{ counts }} as counts
    where count >= {{ reserve.store_from }}
    group by parent
)

select sum(frequent), sum(extended), sum(stored), sum({{ sql.div("extended * (extended - 1)", 2) }}), max(last_number)
from parents
