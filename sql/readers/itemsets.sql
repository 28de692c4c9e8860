{# Takes a model and the arguments of itemsets(). A row: a frequent itemset of that kind.
   Counts only fall as items are added, so neighbours one item apart settle every kind. #}
{% set joins_whole_sets = true %}
{% import "readers/fragments.sql" as reading %}
with frequent as (
    {{ reading.frequent(model) }}
),

members as (
    select frequent.id, frequent.items, frequent.count, {{ sql.unnest("frequent.items") }} as item
    from frequent
    where {{ kind }} <> 'all' and frequent.size > 1
        and {{ reading.holds("frequent.items", contains, model) }}
),

left_out as (
    select case when {{ kind }} = 'generators' then larger.id else smaller.id end as id
    from members as larger
    join frequent as smaller on smaller.items = {{ sql.list_without("larger.items", "larger.item") }}
    where {{ kind }} = 'maximal' or smaller.count = larger.count
)

select frequent.items, frequent.size, frequent.count, {{ reading.real("frequent.count") }} / frequent.baskets as support
from frequent
where not exists (select 1 from left_out where left_out.id = frequent.id)
    {# What is in every basket has the count of the empty set. #}
    and ({{ kind }} <> 'generators' or frequent.count < frequent.baskets)
    and {{ reading.holds("frequent.items", contains, model) }}
    and {{ reading.holds_any("frequent.items", contains_any, model) }}
    and {{ reading.holds_none("frequent.items", without, model) }}
    and {{ reading.at_least("frequent.size", min_size) }} and {{ reading.at_most("frequent.size", max_size) }}
order by frequent.count desc, frequent.size asc, frequent.items asc
{{ reading.first_rows(top) }}
