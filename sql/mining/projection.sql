{# Takes baskets, and anchors (code) between two codes.
   A row: one anchor in one basket, with the commoner items, and its place among the anchor's baskets, from 0. #}
{% set joins_whole_sets = true %}
{% import "mining/counting.sql" as counting %}
with projection as (
    {{ counting.projection(baskets, "anchor between " ~ first ~ " and " ~ last ~ " and anchor > " ~ sql.element("items", 1) ~ " and anchor in (select code from " ~ anchors ~ " as anchors)") }}
)

select anchor, rest, row_number() over (partition by anchor order by anchor) - 1 as place
from projection
