{# What only the paper's algorithm needs (imsc.py). #}
{% set joins_whole_sets = true %}

{# Takes counts (parent, item, count), the stored itemsets and the frequent items.
   A row: one of those candidates that is not stored, and whose last item is frequent. #}
{% macro unstored() %}
select counts.*
from {{ counts }} as counts
join {{ singles }} as singles on singles.item = counts.item
where not exists (select 1 from {{ stored }} as stored where stored.parent = counts.parent and stored.item = counts.item)
{% endmacro %}

{# Takes candidates, and the frequent itemsets one item shorter. A row: a candidate whose subsets are all frequent. #}
{% macro apriori_pruned() %}
with members as (
    select id, items, {{ sql.unnest("items") }} as left_out from {{ candidates }} as candidates
),

supported as (
    select members.id
    from members
    join {{ frequent }} as frequent on frequent.items = {{ sql.list_without("members.items", "members.left_out") }}
    group by members.id
    having count(*) = {{ size }}
)

select candidates.* from {{ candidates }} as candidates join supported on supported.id = candidates.id
{% endmacro %}

{# Takes candidates, and counts by id. A row: a candidate that occurs, with that count. #}
{% macro with_counts() %}
select itemsets.id, itemsets.parent, itemsets.item, counts.count
from {{ itemsets }} as itemsets
join {{ counts }} as counts on counts.id = itemsets.id
{% endmacro %}

{# Takes the stored itemsets, and those to keep. A row: the id of another. #}
{% macro dropped() %}
select id from {{ stored }} as stored where not exists (select 1 from {{ kept }} as kept where kept.id = stored.id)
{% endmacro %}
