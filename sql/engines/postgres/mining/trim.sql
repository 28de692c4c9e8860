{# As the default, but filters each list in place, where regrouping would spill all baskets to disk.
   IS TRUE keeps the lookup one hash table for all baskets, and not a join for each. #}
{% set joins_whole_sets = true %}
with trimmed as (
    select
        side,
        array(
            select member from (select unnest(items) as member) as members
            where (member in (select item from {{ wanted }} as wanted)) is true
        ) as items
    from {{ baskets }} as baskets
    {# Or the filter below would get a copy of that subquery. #}
    offset 0
)

select row_number() over () as basket, side, items
from trimmed
where cardinality(items) >= {{ least_size }}
