{# Takes freshly counted itemsets and stored ones. One row: how they differ. #}
{% set joins_whole_sets = true %}
select
    count(*) filter (where stored.count is null) as missing,
    count(*) filter (where fresh.count is null) as extra,
    count(*) filter (where fresh.count <> stored.count) as miscounted
from {{ fresh }} as fresh
full join {{ stored }} as stored on stored.items = fresh.items
