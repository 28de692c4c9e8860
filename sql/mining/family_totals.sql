{# Takes anchors with their ceilings, and their itemsets, which were just mined.
   One row: their highest bound, and how many are frequent. #}
select
    greatest(
        (select max(least(coalesce(ceiling, count), count)) from {{ anchors }} as anchors),
        max(case when items is null then count end),
        0
    ),
    count(case when count >= {{ min_count }} then 1 end)
from {{ itemsets }} as itemsets
