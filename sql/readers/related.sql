{# Takes a model, items, order_by, min_count and top.
   A row: another item, and how often it is in the baskets that hold all of `items`. #}
{% set joins_whole_sets = true %}
{% import "readers/dialect.sql" as dialect %}
{% import "readers/fragments.sql" as reading %}
{% import "readers/history.sql" as history %}
with dictionary as (
    {{ history.dictionary(model) }}
),

asked as (
    select {{ history.codes(items, model) }} as codes
),

together as (
    select code, count(*) as count
    from (
        select {{ sql.unnest("baskets.items") }} as code
        from ({{ history.baskets(model) }}) as baskets
        cross join asked
        where {{ dialect.has_few("baskets.items", "asked.codes") }}
    ) as lines
    group by code
),

counted as (
    select
        dictionary.code, dictionary.item, dictionary.baskets, dictionary.count as consequent_count,
        coalesce(together.count, 0) as count,
        {# No item is in more of those baskets than the ones that were asked for. #}
        (select max(count) from together) as antecedent_count
    from dictionary
    left join together on together.code = dictionary.code
    where dictionary.count > 0
),

measured as (
    select
        counted.item,
        counted.count,
        {{ reading.real("antecedent_count") }} * consequent_count / baskets as expected,
        {{ reading.confidence("counted") }} as confidence,
        {{ reading.lift("counted") }} as lift
    from counted
    cross join asked
    where antecedent_count > 0 and not {{ dialect.has("asked.codes", "counted.code") }}
        and {{ reading.at_least("counted.count", min_count) }}
{% if model.ancestors %}
        and {{ reading.text("counted.item") }} not in (
            select kin.ancestor from {{ model.ancestors }} as kin where {{ dialect.has(items, "kin.item") }}
            union all
            select kin.item from {{ model.ancestors }} as kin where {{ dialect.has(items, "kin.ancestor") }}
        )
{% endif %}
)

select measured.*
from measured
order by
    case {{ order_by }} when 'lift' then lift when 'count' then count else expected - count end desc,
    count desc, item asc
{{ reading.first_rows(top) }}
