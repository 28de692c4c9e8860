{# Takes the risers' items. A row: a pair of a riser's anchor and another of its items. #}
{% set joins_whole_sets = true %}
select distinct
    cast(anchor as bigint) * {{ last_code + 1 }} + item as id,
    anchor,
    cast(anchor as bigint) * {{ last_code + 1 }} + item as packed
from {{ risers }} as risers
where item <> anchor
