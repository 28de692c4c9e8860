{# Takes one level's counts, and the itemsets of the level before. A row: a number n, and how many
   parents have n extensions that miss so few of the parent's baskets, all told, that every mix of them
   is sure to be frequent. #}
{% set joins_whole_sets = true %}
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
