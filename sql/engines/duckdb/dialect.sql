{# How DuckDB spells what the engines do not share. Templates see these as `sql`. #}

{% macro text() %}varchar{% endmacro %}
{% macro double() %}double{% endmacro %}
{% macro list_type(element) %}{{ element }}[]{% endmacro %}
{% macro div(dividend, divisor) %}(({{ dividend }}) // {{ divisor }}){% endmacro %}
{% macro microseconds(time) %}epoch_us({{ time }}){% endmacro %}
{% macro utc_time(microseconds) %}make_timestamp(cast({{ microseconds }} as bigint)){% endmacro %}

{# A number that no other row of the statement gets: at least 1, and not always dense. #}
{% macro serial() %}row_number() over (){% endmacro %}

{# A value of any type as an item. COLLATE takes only text here, so that is left to `verbatim`. #}
{% macro as_item(value) %}{{ value }}{% endmacro %}

{# Text that compares by code point, whatever its own collation or the default one. #}
{% macro verbatim(text) %}({{ text }} collate c){% endmacro %}

{# NULL for NaN and infinity. `kind` names the value's Kind. #}
{% macro finite(value, kind) -%}
{{ "case when isfinite(" ~ value ~ ") then " ~ value ~ " end" if kind in ["FLOAT", "TIME"] else value }}
{%- endmacro %}

{# An aggregate, for engines where some ordered types have no max(). #}
{% macro highest(value, type) %}max({{ value }}){% endmacro %}

{# Lists #}

{% macro unnest(list) %}unnest({{ list }}){% endmacro %}
{% macro unnest_or_null(list) -%}
unnest(case when len({{ list }}) > 0 then {{ list }} else [null] end)
{%- endmacro %}
{% macro length(list) %}len({{ list }}){% endmacro %}
{% macro list_of(value) %}[{{ value }}]{% endmacro %}
{# Every sort names its order, because a user's settings can change the default. #}
{% macro sorted(list) %}list_sort({{ list }}, 'asc', 'nulls last'){% endmacro %}
{# A sorted list with one more member. Quicker than sorting it again. #}
{% macro list_with(list, value) -%}
list_concat(
    list_filter({{ list }}, lambda member: member < {{ value }}),
    [{{ value }}],
    list_filter({{ list }}, lambda member: member > {{ value }})
)
{%- endmacro %}
{% macro list_without(list, value) -%}
list_filter({{ list }}, lambda member: member <> {{ value }})
{%- endmacro %}
{% macro before(list, member) %}list_slice({{ list }}, 1, list_position({{ list }}, {{ member }}) - 1){% endmacro %}
{% macro element(list, place) %}{{ list }}[{{ place }}]{% endmacro %}
{# The one of `values` that stands where `member` does in `list`. #}
{% macro matching(values, list, member) %}{{ values }}[list_position({{ list }}, {{ member }})]{% endmacro %}

{# An aggregate: the values in any order. NULLs may be kept or not. #}
{% macro collect(value) %}list({{ value }}){% endmacro %}

{# An aggregate: the values whose key is not NULL, in its order. #}
{% macro collect_by(value, key) -%}
coalesce(list({{ value }} order by {{ key }} asc) filter (where {{ key }} is not null), [])
{%- endmacro %}

{# The sorted, distinct, non-null codes in a column of lists. Faster than list_distinct. #}
{% macro code_set(codes) -%}
list_transform(
    [{{ sorted(codes) }}],
    lambda sorted: list_filter(
        sorted, lambda code, place: code is not null and (place = 1 or code <> sorted[place - 1])
    )
)[1]
{%- endmacro %}

{# An aggregate: the same of a column of codes. #}
{% macro collect_set(code) -%}
{{ code_set(collect(code)) }}
{%- endmacro %}

{# Hashes. A bare hash(a, b) is linear in b, so sums of it would miss two baskets swapping items. #}

{% macro row_hash(columns) -%}
cast(hash(hash({{ columns | join(", ") }}, 1)) >> 1 as bigint)
{%- endmacro %}
{% macro hash_sum() %}hugeint{% endmacro %}

{# Packed words. BIT strings are wider than integers, so joins on them see far fewer rows. #}

{% macro word_of(place, width) -%}
bitstring_agg(cast({{ place }} as integer), 0, {{ width - 1 }})
{%- endmacro %}
{% macro bit_count(word) %}bit_count({{ word }}){% endmacro %}

{# A small number, at least 1, that no other row of the same group gets. #}
{% macro serial_within(group) %}row_number() over (){% endmacro %}

{# Numbers the rows so that those of one group follow each other, and no two of it are alike. #}
{% macro rank_by(group, key) %}row_number() over (order by {{ group }} asc){% endmacro %}

{# NULL where the value does not fit the type. An engine that cannot do that may raise instead. #}
{% macro try_cast(value, type) %}try_cast({{ value }} as {{ type }}){% endmacro %}

{# A table in FROM whose lists are about to be unnested. The planner expects UNNEST to give one row
   for each that it gets, and would build a later join's hash table on the far larger side. So this
   joins in a single row that the planner takes for a thousand. #}
{% macro to_unnest(table) -%}
{{ table }}, (select 1 from range(5000) where range * range < 1)
{%- endmacro %}
