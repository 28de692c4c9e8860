{# Creates imsc.maintained, the paper's function. A row of the macro: a frequent itemset. #}
{% import "sql_api/standalone/arguments.sql" as arguments %}
{% import "sql_api/standalone/walk.sql" as walk %}
{% set history_width = 16384 %}
{% macro judge(candidates) -%}
with weighed as materialized (
    select row_number() over () as candidate, candidates.*, stored.count as old_count
    from {{ candidates }} as candidates
    left join stored using (codes)
    where stored.count is not null or candidates.added >= (select cpt from thresholds)
),

-- Only the survivors of the pruning are counted in history.
survivor_words as (
    select candidate, bit_count(bit_and(bits)) as ones
    from (select candidate, len(codes) as size, unnest(codes) as code from weighed where old_count is null)
    join history_words using (code)
    group by candidate, size, word
    having count(*) = size
),

survivors as (
    select candidate, cast(sum(ones) as bigint) as history_count from survivor_words group by candidate
)

select weighed.*, coalesce(old_count, history_count, seen) + added as count
from weighed
left join survivors using (candidate)
where count >= (select min_count from thresholds)
{%- endmacro %}
-- The frequent itemsets of history and increment together at new_support, given those of history
-- at old_support. This is IMSC (Bach Tobji and Gouider).
create or replace macro {{ schema }}.maintained(
    old_itemsets, history, increment, old_support, new_support, max_size := null
) as table
with imsc_old as not materialized (
    select items, count
    from {{ arguments.table("old_itemsets", domains, ["old_support", "new_support"]) }}
    where {{ arguments.fits("len(items)") }}
),

imsc_history as not materialized (
    select basket, item from query_table(history) where basket is not null
),

imsc_increment as not materialized (
    select basket, item from query_table(increment) where basket is not null
)

from (
with recursive old_baskets as materialized (
    select basket, row_number() over () - 1 as place from (select distinct basket from imsc_history)
),

sizes as (
    select
        (select count(*) from old_baskets) as held,
        (select count(distinct basket) from imsc_increment) as arrived,
        (select min(basket) from old_baskets semi join imsc_increment using (basket)) as shared
),

-- CPT is what an itemset that was not frequent needs in the increment to become so.
thresholds as materialized (
    select
        held + arrived as baskets,
        {{ arguments.least_count("new_support", "baskets") }} as min_count,
        min_count - ({{ arguments.least_count("old_support", "held") }} - 1) as cpt,
        case when cpt <= 0 then 'IMSC2' when cpt <= arrived then 'IMSC1' else 'IMSC3' end as scenario
    from sizes
    where case when shared is null then true else error(format(
        'Basket {} is in both history and increment. An increment holds new baskets only: '
        'give them keys of their own, or use imsc.mine on all the rows.', cast(shared as varchar)
    )) end
),

-- Under IMSC2 nothing can be pruned, so candidates come from history too.
walked_lines as (
    select basket, item, true as is_new from imsc_increment
    union all
    select basket, item, false from imsc_history, thresholds where scenario = 'IMSC2'
),

{{ walk.dictionary("walked_lines") }},

stored as materialized (
    select {{ sql.sorted("list(code)") }} as codes, count
    from (select id, count, len(items) as size, unnest(items) as item from (select row_number() over () as id, * from imsc_old))
    join dictionary using (item)
    group by id, count, size
    having count(*) = size
),

-- Under IMSC1, a bit for each basket of history, for the items that a survivor can hold.
history_words as materialized (
    select code, place // {{ history_width }} as word, {{ sql.word_of("place % " ~ history_width, history_width) }} as bits
    from imsc_history
    join (select item, code from dictionary, thresholds where scenario = 'IMSC1' and added >= cpt) using (item)
    join old_baskets using (basket)
    group by all
),

{{ walk.levels(judge, width) }},

-- The walk does not meet an old itemset that no new basket holds.
frequent as (
    select items, max(count) as count
    from (
        select items, count from found
        union all
        select items, count from imsc_old where count >= (select min_count from thresholds)
    )
    group by items
)

{{ walk.report("frequent") }}
);
