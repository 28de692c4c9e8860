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

{# A list of items, sorted, without repeats and NULLs. #}
{% macro item_set(list) %}{{ sql.code_set("array_compact(" ~ list ~ ")") }}{% endmacro %}
{% macro concat(one, other) %}concat({{ one }}, {{ other }}){% endmacro %}
{% macro empty_list() %}array(){% endmacro %}

{% macro has(list, member) %}array_contains({{ list }}, {{ member }}){% endmacro %}
{% macro has_any(list, members) %}arrays_overlap({{ list }}, {{ members }}){% endmacro %}
{% macro has_all(list, members) %}(array_size(array_except({{ members }}, {{ list }})) = 0){% endmacro %}

{# The same for a few members, the rarest first. #}
{% macro has_few(list, members) %}{{ has_all(list, members) }}{% endmacro %}

{# From 1, or NULL. #}
{% macro place_of(list, member) %}cast(nullif(array_position({{ list }}, {{ member }}), 0) as integer){% endmacro %}

{# The members that meet a condition on `member`. #}
{% macro kept(list, condition) %}filter({{ list }}, member -> {{ condition }}){% endmacro %}

{# A list of text as one. #}
{% macro joined(list, separator) %}array_join({{ list }}, {{ separator | literal }}){% endmacro %}

{# What a state's document has at a path such as holdings.cutoff: a value as text, or a list of text. #}
{% macro stored_text(path) %}nullif(get_json_object(state.document, '$.{{ path }}'), 'null'){% endmacro %}
{% macro stored_texts(path) %}from_json({{ stored_text(path) }}, 'array<string>'){% endmacro %}

{# The members of a list that another lacks, in their order. #}
{% macro lacking(list, other) %}array_except({{ list }}, {{ other }}){% endmacro %}

{# The members whose bit is set, in their order. The first has the lowest bit. #}
{% macro picked(list, mask) -%}
filter({{ list }}, (member, place) -> getbit({{ mask }}, place) = 1)
{%- endmacro %}

{# Before a CTE that is read several times: lets the planner see its table's statistics. #}
{% macro with_statistics() %}{% endmacro %}
