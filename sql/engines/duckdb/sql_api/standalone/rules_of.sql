{# Creates imsc.rules_of: the readers' query for rules, over a user's table of itemsets. #}
{% import "readers/parameters.sql" as given %}
{% import "sql_api/standalone/arguments.sql" as arguments %}
{% set model = {"itemsets": "imsc_itemsets", "state": "imsc_state", "item_type": none} %}
{% set measures = interface.MEASURES %}
{% set order_by = "order_by" %}
{% set non_redundant = "cast(non_redundant as boolean)" %}
{% set antecedent = given.items("antecedent") %}
{% set consequent = given.items("consequent") %}
{% set min_confidence = [given.numerator("min_confidence"), given.denominator("min_confidence")] %}
{% set min_lift = [given.numerator("min_lift"), given.denominator("min_lift")] %}
{% set max_p_value = given.number("max_p_value") %}
{% set max_consequent = given.whole("max_consequent") %}
{% set top = given.whole("top") %}
{% set refusal %}
case when workload.candidates > {{ given.whole("max_candidates") }} then error(format(
        {{ interface.TOO_MANY_RULES | literal }}, workload.candidates, {{ given.whole("max_candidates") }}
    )) else true end
{%- endset %}
-- The association rules of a table of itemsets, as imsc.mine and imsc.maintained give them.
create or replace macro {{ schema }}.rules_of(
    itemsets
    {%- for name, default in interface.DEFAULTS.rules.items() %},
    {{ name }} := {{ default | literal }}
    {%- endfor %}

) as table
with imsc_itemsets as materialized (
    select row_number() over () as id, {{ sql.sorted("items") }} as items, len(items) as size, count, support
    from {{ arguments.table("itemsets", interface, options=interface.DEFAULTS.rules) }}
),

imsc_missing as (
    select {{ sql.list_without("items", "item") }} as items
    from (select items, unnest(items) as item from imsc_itemsets where size > 1)
    except
    select items from imsc_itemsets
),

imsc_state as materialized (
    select
        1 as min_count,
        case
            when len(list_distinct({{ consequent }})) > {{ max_consequent }}
                then error({{ interface.LONG_CONSEQUENT | literal }})
            when exists (from imsc_missing) or count(distinct items) < count(*)
                or count(distinct round(count / support)) > 1
                then error(
                    'imsc.rules_of needs one whole result of imsc.mine or imsc.maintained, with every '
                    'subset of each itemset. Filter the rules, not the itemsets.'
                )
            else cast(round(max(count) / max(support)) as bigint)
        end as baskets
    from imsc_itemsets
)

from (
{% include "readers/rules.sql" %}

)
where (select coalesce(baskets, 0) >= 0 from imsc_state);
