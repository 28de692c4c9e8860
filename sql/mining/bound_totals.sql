{# Takes anchors with their bounds. One row: what their families come to (see Totals). #}
select
    max(bound), sum(stored), sum(frequent), sum(winners), sum(were_frequent + winners - frequent),
    max(size), count(highest_sunk), sum(candidates), count(case when has_moved then 1 end)
from {{ anchors }} as anchors
