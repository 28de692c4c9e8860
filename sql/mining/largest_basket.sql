{# Takes baskets and anchors (code). A row (at most one): of the baskets with over `least_size` items,
   the one that gives those anchors the most pairs: how many of them it holds, and how many pairs. #}
{% set joins_whole_sets = true %}
with lines as (
    select basket, {{ sql.unnest("items") }} as code
    from (
        select {{ sql.serial() }} as basket, items from {{ baskets }} as baskets where {{ sql.length("items") }} > {{ least_size }}
    ) as large
),

placed as (
    select basket, code, row_number() over (partition by basket order by code asc) - 1 as pairs from lines
)

select count(*) as anchors, sum(pairs) as pairs
from placed
where code in (select code from {{ anchors }} as anchors)
group by basket
order by sum(pairs) desc
limit 1
