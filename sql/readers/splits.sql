{# Takes a model and the arguments of rules(). The first CTEs of a query
   about rules: the itemsets to split, the ways to split them, and how many candidates that makes. #}
{% import "readers/dialect.sql" as dialect %}
{% import "readers/fragments.sql" as reading %}
{# What passes these filters has sides that pass them too. #}
frequent as {{ dialect.with_statistics() }}(
    {{ reading.frequent(model) }}
    where {{ reading.at_least("stored.count", min_count) }} and {{ reading.at_most("stored.size", max_size) }}
        and {{ reading.holds_none("stored.items", without, model) }}
),

to_split as (
    select frequent.*
    from frequent
    where {{ reading.holds("frequent.items", consequent, model) }}
        and {{ reading.holds_any("frequent.items", consequent_any, model) }}
        and {{ reading.holds_from("frequent.items", target, 1) }}
        {# A rule can be made redundant by one whose antecedent was not asked for. #}
        and ({{ non_redundant or "false" }} or (
            {{ reading.holds("frequent.items", antecedent, model) }}
            and {{ reading.holds_any("frequent.items", antecedent_any, model) }}
            and {{ reading.at_least("frequent.size", min_size) }}
        ))
),

{# A mask picks a proper part of a list. There are few: a frequent itemset has as many frequent
   subsets as it has masks. #}
masks as (
    select sizes.size, {{ sql.unnest(dialect.numbers(1, dialect.power_of_two("sizes.size") ~ " - 2")) }} as mask
    from (select distinct frequent.size from frequent where frequent.size > 1) as sizes
),

splits as (
    select masks.size, masks.mask
    from masks
    where {{ dialect.ones("masks.mask") }} <= coalesce({{ max_consequent or "null" }}, masks.size)
),

workload as (
    select coalesce(sum(sizes.itemsets), 0) as candidates
    from (select to_split.size, count(*) as itemsets from to_split group by to_split.size) as sizes
    join splits on splits.size = sizes.size
)
