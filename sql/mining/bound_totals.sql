{# Takes anchors with their bounds. One row: what their families come to (see Totals). #}
select max(bound), sum(winners), sum(losers), count(highest_sunk), sum(candidates) from {{ anchors }} as anchors
