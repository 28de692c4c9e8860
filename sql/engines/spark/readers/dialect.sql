{# How Spark spells what only the readers need. They import this as `dialect`. #}

{# An integer of 38 digits. #}
{% macro wide(value) %}cast({{ value }} as decimal(38, 0)){% endmacro %}
{% macro power_of_two(exponent) %}shiftleft(1L, {{ exponent }}){% endmacro %}
{% macro ones(integer) %}bit_count({{ integer }}){% endmacro %}

{# The list first, ..., last. #}
{% macro numbers(first, last) %}sequence({{ first }}, {{ last }}){% endmacro %}

{# 1 + r(0) + r(0) r(1) + ..., up to `steps` factors. `ratio` is r, in terms of `step`.
   A sequence cannot be empty, so this one starts a step early.
   spark_partition_id() keeps a filter on the result from being pushed below it. Spark would spell
   out every column that it depends on, over and over, and plan for minutes. #}
{% macro running_products(ratio, steps) -%}
aggregate(
    sequence({{ steps }}, 0, -1),
    1D + 0 * spark_partition_id(),
    (later, step) -> if(step = {{ steps }}, 1D, 1 + {{ ratio }} * later)
)
{%- endmacro %}

{# A list of text, from a Python list. #}
{% macro texts(values) %}cast(array({{ values | map("literal") | join(", ") }}) as array<string>){% endmacro %}

{# A list of text as items. #}
{% macro as_items(texts, items, item_type) %}cast({{ texts }} as array<{{ item_type }}>){% endmacro %}

{% macro has_all(list, members) %}(array_size(array_except({{ members }}, {{ list }})) = 0){% endmacro %}

{# The members of a list that another lacks, in their order. #}
{% macro lacking(list, other) %}array_except({{ list }}, {{ other }}){% endmacro %}

{# The members whose bit is set, in their order. The first has the lowest bit. #}
{% macro picked(list, mask) -%}
filter({{ list }}, (member, place) -> getbit({{ mask }}, place) = 1)
{%- endmacro %}

{# Before a CTE that is read several times: lets the planner see its table's statistics. #}
{% macro with_statistics() %}{% endmacro %}
