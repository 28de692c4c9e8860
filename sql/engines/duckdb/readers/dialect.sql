{# How DuckDB spells what only the readers need. They import this as `dialect`. #}

{# An integer of 38 digits. #}
{% macro wide(value) %}cast({{ value }} as hugeint){% endmacro %}
{% macro power_of_two(exponent) %}(cast(1 as bigint) << {{ exponent }}){% endmacro %}
{% macro ones(integer) %}bit_count({{ integer }}){% endmacro %}

{# The list first, ..., last. #}
{% macro numbers(first, last) %}generate_series({{ first }}, {{ last }}){% endmacro %}

{# 1 + r(0) + r(0) r(1) + ..., up to `steps` factors. `ratio` is r, in terms of `step`.
   It takes two passes: in one, with columns inside list_reduce, DuckDB 1.4 gives wrong sums. #}
{% macro running_products(ratio, steps) -%}
list_reduce(
    list_transform(range({{ steps }} - 1, -1, -1), lambda step: {{ ratio }}),
    lambda later, factor: 1 + factor * later,
    cast(1 as double)
)
{%- endmacro %}

{# A list of text, from a Python list. #}
{% macro texts(values) %}cast([{{ values | map("literal") | join(", ") }}] as varchar[]){% endmacro %}

{# A list of text as items. A stored macro knows their type only from a column of `items`, and has
   no check before it to stop the cast from taking 1.5 for 2. #}
{% macro as_items(texts, items, item_type) -%}
{% if item_type %}
cast({{ texts }} as {{ item_type }}[])
{%- else %}
case when typeof({{ items }}) similar to '[A-Z]*INT(EGER)?..' and typeof({{ texts }}) <> typeof({{ items }})
        and regexp_matches(cast({{ texts }} as varchar), '\.0*[1-9]')
    then error('The items of this model are whole numbers. Pass values of the item column.')
    else cast_to_type({{ texts }}, {{ items }}) end
{%- endif %}
{%- endmacro %}

{# A list of items, sorted, without repeats and NULLs. #}
{% macro item_set(list) %}{{ sql.sorted("list_distinct(" ~ list ~ ")") }}{% endmacro %}
{% macro concat(one, other) %}list_concat({{ one }}, {{ other }}){% endmacro %}
{% macro empty_list() %}[]{% endmacro %}

{% macro has(list, member) %}list_contains({{ list }}, {{ member }}){% endmacro %}
{% macro has_any(list, members) %}list_has_any({{ list }}, {{ members }}){% endmacro %}
{% macro has_all(list, members) %}list_has_all({{ list }}, {{ members }}){% endmacro %}

{# The same for a few members, the rarest first. list_contains is several times as fast. #}
{% macro has_few(list, members) -%}
case
    when not list_contains({{ list }}, {{ members }}[1]) then false
    when len({{ members }}) = 1 then true
    when not list_contains({{ list }}, {{ members }}[2]) then false
    when len({{ members }}) = 2 then true
    else len({{ lacking(members, list) }}) = 0
end
{%- endmacro %}

{# From 1, or NULL. #}
{% macro place_of(list, member) %}list_position({{ list }}, {{ member }}){% endmacro %}

{# The members that meet a condition on `member`. #}
{% macro kept(list, condition) %}list_filter({{ list }}, lambda member: {{ condition }}){% endmacro %}

{# A list of text as one. #}
{% macro joined(list, separator) %}array_to_string({{ list }}, {{ separator | literal }}){% endmacro %}

{# What a state's document has at a path such as holdings.cutoff: a value as text, or a list of text. #}
{% macro stored_text(path) %}json_extract_string(state.document, '$.{{ path }}'){% endmacro %}
{% macro stored_texts(path) %}json_extract_string(state.document, '$.{{ path }}[*]'){% endmacro %}

{# The members of a list that another lacks, in their order. #}
{% macro lacking(list, other) -%}
list_filter({{ list }}, lambda member: not list_contains({{ other }}, member))
{%- endmacro %}

{# The members whose bit is set, in their order. The first has the lowest bit. #}
{% macro picked(list, mask) -%}
list_filter({{ list }}, lambda member, place: (({{ mask }}) >> (place - 1)) & 1 = 1)
{%- endmacro %}

{# Before a CTE that is read several times: lets the planner see its table's statistics. #}
{% macro with_statistics() %}{% endmacro %}
