{# How PostgreSQL spells what only the readers need. They import this as `dialect`. #}

{# An integer of 38 digits. #}
{% macro wide(value) %}cast({{ value }} as numeric){% endmacro %}
{% macro power_of_two(exponent) %}(cast(1 as bigint) << {{ exponent }}){% endmacro %}
{% macro ones(integer) %}bit_count(cast({{ integer }} as bit(64))){% endmacro %}

{# The list first, ..., last. #}
{% macro numbers(first, last) %}array(select generate_series({{ first }}, {{ last }})){% endmacro %}

{# 1 + r(0) + r(0) r(1) + ..., up to `steps` factors. `ratio` is r, in terms of `step`.
   PostgreSQL raises where exp() would round to 0. #}
{% macro running_products(ratio, steps) -%}
(
    select 1 + coalesce(sum(exp(greatest(logarithm, -700))), 0)
    from (
        select sum(ln({{ ratio }})) over (rows unbounded preceding) as logarithm
        from generate_series(0, {{ steps }} - 1) as step
    ) as products
)
{%- endmacro %}

{# A list of text, from a Python list. #}
{% macro texts(values) %}cast(array[{{ values | map("literal") | join(", ") }}] as text[]){% endmacro %}

{# A list of text as items. #}
{% macro as_items(texts, items, item_type) %}cast({{ texts }} as {{ item_type }}[]){% endmacro %}

{# A list of items, sorted, without repeats and NULLs. #}
{% macro item_set(list) %}{{ sql.code_set(sql.as_item(list)) }}{% endmacro %}
{% macro concat(one, other) %}array_cat({{ one }}, {{ other }}){% endmacro %}
{% macro empty_list() %}'{}'{% endmacro %}

{% macro has(list, member) %}(array_position({{ list }}, {{ member }}) is not null){% endmacro %}
{% macro has_any(list, members) %}({{ list }} && {{ members }}){% endmacro %}
{% macro has_all(list, members) %}({{ list }} @> {{ members }}){% endmacro %}

{# The same for a few members, the rarest first. #}
{% macro has_few(list, members) %}{{ has_all(list, members) }}{% endmacro %}

{# From 1, or NULL. #}
{% macro place_of(list, member) %}array_position({{ list }}, {{ member }}){% endmacro %}

{# The members that meet a condition on `member`. #}
{% macro kept(list, condition) %}array(select member from unnest({{ list }}) as member where {{ condition }}){% endmacro %}

{# A list of text as one. #}
{% macro joined(list, separator) %}array_to_string({{ list }}, {{ separator | literal }}){% endmacro %}

{# What a state's document has at a path such as holdings.cutoff: a value as text, or a list of text. #}
{% macro stored_text(path) %}(cast(state.document as json) #>> '{{ "{" ~ path | replace(".", ", ") ~ "}" }}'){% endmacro %}
{% macro stored_texts(path) %}array(select json_array_elements_text(cast({{ stored_text(path) }} as json))){% endmacro %}

{# The members of a list that another lacks, in their order. #}
{% macro lacking(list, other) -%}
array(select member from unnest({{ list }}) as member where member <> all({{ other }}))
{%- endmacro %}

{# The members whose bit is set, in their order. The first has the lowest bit. #}
{% macro picked(list, mask) -%}
array(
    select member from unnest({{ list }}) with ordinality as members (member, place)
    where (({{ mask }}) >> cast(place - 1 as integer)) & 1 = 1
)
{%- endmacro %}

{# Before a CTE that is read several times: lets the planner see its table's statistics. #}
{% macro with_statistics() %}not materialized {% endmacro %}
