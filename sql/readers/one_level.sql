{# Part of highlights.sql, after its CTE `readings`. A row: a rule that is no echo of the same link at
   another level of the groups.

   A widening of an itemset has any of its items replaced by a group above them. Those with one
   widening compete by their evidence, which is greatest at the level where the link arises. #}
{% import "readers/dialect.sql" as dialect %}
{% import "readers/fragments.sql" as reading %}
{% set rule = "id, antecedent, consequent, count, baskets, antecedent_count, consequent_count, excess" %}
{% macro product(window) %}cast(round(exp(sum(ln({{ reading.real("radix") }})) over ({{ window }}))) as bigint){% endmacro %}
{% set item = sql.verbatim(reading.text("members.item")) %}
with chains as (
    select kin.item, {{ dialect.concat(sql.list_of("kin.item"), sql.collect_by("kin.ancestor", "kin.ancestor")) }} as levels
    from {{ model.ancestors }} as kin
    group by kin.item
),

with_levels as (
    select members.*, coalesce(chains.levels, {{ sql.list_of(item) }}) as levels, coalesce({{ sql.length("chains.levels") }}, 1) as radix
    from (
        select {{ rule }}, evidence, {{ sql.unnest(dialect.concat("antecedent", "consequent")) }} as item from readings where choice = 1
    ) as members
    left join chains on chains.item = {{ item }}
),

{# A widening is a number with a digit for each item, which picks its level. 0 is the itemset itself. #}
digits as (
    select placed.*, {{ sql.unnest(dialect.numbers(0, "widenings - 1")) }} as widening
    from (
        select
            with_levels.*,
            {{ product("partition by id") }} as widenings,
            {{ sql.div(product("partition by id order by item asc"), "radix") }} as unit
        from with_levels
    ) as placed
),

widened as (
    select {{ rule }}, evidence, widening, {{ sql.collect_by("picked", "picked") }} as items
    from (
        select digits.*, {{ sql.element("levels", "cast(mod(" ~ sql.div("widening", "unit") ~ ", radix) + 1 as integer)") }} as picked
        from digits
    ) as picks
    group by {{ rule }}, evidence, widening
),

{# Of equals, the finest wins: a group of one item says no more than the item. #}
contests as (
    select widened.*, first_value(widening) over (partition by items order by evidence desc, widening desc, id asc) as winner
    from widened
)

{# A rule goes if a finer one beats it, or if a wider one beats all that are finer than that. #}
select {{ rule }}
from contests
group by {{ rule }}
having max(case when (widening = 0) <> (winner = 0) then 1 else 0 end) = 0
