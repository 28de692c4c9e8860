{# The few numbers that Python decides by. #}

{# Takes one level's counts. One row: what the level loop decides by (see Level). #}
{% macro of_level() %}
with parents as (
    select
        count(*) filter (where count >= {{ reserve.min_count }}) as frequent,
        count(*) filter (where count >= {{ reserve.extend_from }}) as extended,
        count(*) as stored,
        max({{ common.number_of("id") }}) as last_number
    from {{ counts }} as counts
    where count >= {{ reserve.store_from }}
    group by parent
)

select
    sum(frequent), sum(extended), sum(stored), sum({{ sql.div("extended * (extended - 1)", 2) }}),
    sum(power(2, least(frequent, 62))), max(last_number)
from parents
{% endmacro %}

{# Takes itemsets with counts. A row: one of the highest counts above `least_count`, and how many have it. #}
{% macro highest_counts() %}
select count, count(*) as itemsets
from {{ counts }} as counts
where count > {{ least_count }}
group by count
order by count desc
limit {{ most }}
{% endmacro %}

{# Takes anchors with their bounds. One row: what their families come to (see Totals). #}
{% macro of_bounds() %}
select max(bound), sum(winners), sum(losers), count(highest_sunk), sum(candidates) from {{ anchors }} as anchors
{% endmacro %}

{# Takes the affected itemsets, and all that are stored. One row: how many frequent ones are due, and how many others are stored. #}
{% macro of_affected() %}
select count(*) filter (where count >= {{ min_count }}), (select count(*) from {{ stored }} as stored) - count(*)
from {{ affected }} as affected
where is_due
{% endmacro %}

{# Takes anchors with their ceilings, and their itemsets, which were just mined.
   One row: their highest bound, and how many are frequent. #}
{% macro of_families() %}
select
    greatest(
        (select max(least(coalesce(ceiling, count), count)) from {{ anchors }} as anchors),
        max(case when items is null then count end),
        0
    ),
    count(case when count >= {{ min_count }} then 1 end)
from {{ itemsets }} as itemsets
{% endmacro %}

{# Takes a run's changes. One row: how many winners and losers, and how many lack their old count. #}
{% macro of_changes() %}
select
    count(case when is_winner then 1 end),
    count(case when not is_winner then 1 end),
    count(case when old_count is null then 1 end)
from {{ changes }} as changes
{% endmacro %}
