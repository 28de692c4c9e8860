{# Takes trimmed baskets. One row: the last number, and how many items and pairs they hold. #}
{% set joins_whole_sets = true %}
with sizes as (
    select basket, cast({{ sql.length("items") }} as bigint) as size from {{ baskets }} as baskets
)

select
    coalesce(max(basket), 0) as last_basket,
    coalesce(max(size), 0) as largest,
    coalesce(sum(size), 0) as lines,
    coalesce(sum({{ sql.div("size * (size - 1)", 2) }}), 0) as pairs
from sizes
