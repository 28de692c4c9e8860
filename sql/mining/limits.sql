{# What shows that a job would explode (limits.py). #}
{% set joins_whole_sets = true %}

{# Takes one level's counts, and the itemsets of the level before. A row: a number n, and how many
   parents have n extensions that miss so few of the parent's baskets, all told, that every mix of them
   is sure to be frequent. #}
{% macro sure_extensions() %}
with extensions as (
    select
        counts.parent,
        parents.count - sum(parents.count - counts.count) over (
            partition by counts.parent order by counts.count desc, counts.item asc rows unbounded preceding
        ) as least_shared
    from {{ counts }} as counts
    join {{ parents }} as parents on parents.id = counts.parent
    where counts.count >= {{ min_count }}
),

families as (
    select count(*) as extensions from extensions where least_shared >= {{ min_count }} group by parent
)

select extensions, count(*) as parents from families group by extensions
{% endmacro %}

{# Takes baskets and anchors (code). A row (at most one): of the baskets with over `least_size` items,
   the one that gives those anchors the most pairs: how many of them it holds, and how many pairs. #}
{% macro largest_basket() %}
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
{% endmacro %}
