{# Takes fresh and stored rows, the columns that identify one, and a value that should agree.
   One row: how many are missing from the stored ones, are extra there, or have another value. #}
{% set joins_whole_sets = true %}
{% set identity = columns | join(", ") %}
with sides as (
    select {{ identity }}, 1 as surplus, {{ value }} as difference from {{ stored }} as stored
    union all
    select {{ identity }}, -1 as surplus, -{{ value }} as difference from {{ fresh }} as fresh
),

compared as (
    select sum(surplus) as surplus, sum(difference) as difference from sides group by {{ identity }}
)

select
    cast(coalesce(sum(greatest(-surplus, 0)), 0) as bigint) as missing,
    cast(coalesce(sum(greatest(surplus, 0)), 0) as bigint) as extra,
    count(*) filter (where surplus = 0 and difference <> 0) as unequal
from compared
