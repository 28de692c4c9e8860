{# Creates imsc.rules_of: the readers' query for rules, over a user's table of itemsets. #}
{% import "readers/parameters.sql" as given %}
{% import "sql_api/standalone/arguments.sql" as arguments %}
{% set model = {"itemsets": "imsc_itemsets", "state": "imsc_state", "item_type": none} %}
{% set options = interface.READERS.rules %}
{% set refusal %}
case when workload.candidates > {{ given.whole("max_candidates") }} then error(format(
        {{ interface.TOO_MANY_RULES | literal }}, workload.candidates, {{ given.whole("max_candidates") }}
    )) else true end
{%- endset %}
-- The association rules of a table of itemsets, as imsc.mine and imsc.maintained give them.
create or replace macro {{ schema }}.rules_of(
    itemsets{{ given.declared(options) }}
) as table
with imsc_itemsets as materialized (
    select row_number() over () as id, {{ sql.sorted("items") }} as items, len(items) as size, count, support
    from {{ arguments.table("itemsets", domains, options=options) }}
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
            when len(list_distinct({{ given.items("consequent") }})) > {{ given.whole("max_consequent") }}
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
{{ given.query(render, "rules", options, {"model": model, "measures": interface.MEASURES, "refusal": refusal}) }}
)
where (select coalesce(baskets, 0) >= 0 from imsc_state);
