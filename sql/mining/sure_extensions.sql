{# Takes a tally. A row: a number n, and how many parents have n extensions that miss so few of the
   parent's baskets, all told, that every mix of them is sure to be frequent. #}
{% set joins_whole_sets = true %}
with extensions as (
    select
        parent,
        parent_count - sum(parent_count - count) over (
            partition by parent order by count desc, item asc rows unbounded preceding
        ) as least_shared
    from {{ tally }} as tally
    where is_exact and count >= {{ min_count }}
),

families as (
    select count(*) as extensions from extensions where least_shared >= {{ min_count }} group by parent
)

select extensions, count(*) as parents from families group by extensions
