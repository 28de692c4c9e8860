{# Creates imsc.mine. A row of the macro: a frequent itemset. #}
{% import "sql_api/standalone/arguments.sql" as arguments %}
{% import "sql_api/standalone/walk.sql" as walk %}
{% macro judge(candidates) -%}
select *, added as count from {{ candidates }} where added >= (select min_count from thresholds)
{%- endmacro %}
-- The frequent itemsets of a table.
create or replace macro {{ schema }}.mine(source, min_support, max_size := null) as table
with imsc_lines as not materialized (
    select basket, item, true as is_new
    from {{ arguments.table("source", domains, ["min_support"]) }}
    where basket is not null
)

from (
with recursive thresholds as materialized (
    select count(distinct basket) as baskets, {{ arguments.least_count("min_support", "baskets") }} as min_count
    from imsc_lines
),

{{ walk.dictionary("imsc_lines") }},

{{ walk.levels(judge, width) }}

{{ walk.report("found") }}
);
