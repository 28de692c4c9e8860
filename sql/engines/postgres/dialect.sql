{# How PostgreSQL spells what the engines do not share. Templates see these as `sql`. #}

{% macro text() %}text{% endmacro %}
{% macro double() %}double precision{% endmacro %}
{% macro list_type(element) %}{{ element }}[]{% endmacro %}
{% macro div(dividend, divisor) %}(({{ dividend }}) / {{ divisor }}){% endmacro %}
{% macro microseconds(time) %}cast(extract(epoch from {{ time }}) * 1000000 as bigint){% endmacro %}
{% macro utc_time(microseconds) -%}
(timestamp 'epoch' + {{ microseconds }} * interval '1 microsecond')
{%- endmacro %}

{# A number that no other row of the statement gets: at least 1, and not always dense. #}
{% macro serial() %}row_number() over (){% endmacro %}

{# A value as an item: text compares by code point, and a type loses its length, so that no cast to
   it cuts a value short. COLLATE alone would refuse types other than text. #}
{% macro as_item(value) %}coalesce({{ value }}, null collate "C"){% endmacro %}

{# Text that equals only itself, as it does under any ordinary collation. #}
{% macro verbatim(text) %}{{ text }}{% endmacro %}

{# NULL for NaN and infinity. `kind` names the value's Kind. #}
{% macro finite(value, kind) -%}
{{ "case when " ~ value ~ " < 'Infinity' then " ~ value ~ " end" if kind in ["FLOAT", "DECIMAL", "TIME"] else value }}
{%- endmacro %}

{# An aggregate. Some ordered types have no max(), but every array has. #}
{% macro highest(value, type) -%}
{% if type.startswith(("smallint", "integer", "bigint", "numeric", "text", "timestamp")) or type == "date" %}max({{ value }})
{%- else %}(max(array[{{ value }}]) filter (where {{ value }} is not null))[1]{% endif %}
{%- endmacro %}

{# Lists #}

{% macro unnest(list) %}unnest({{ list }}){% endmacro %}
{% macro unnest_or_null(list) -%}
unnest(case when cardinality({{ list }}) > 0 then {{ list }} else '{NULL}' end)
{%- endmacro %}
{% macro length(list) %}cardinality({{ list }}){% endmacro %}
{% macro list_of(values) %}array[{{ values }}]{% endmacro %}
{% macro list_with(list, value) -%}
array(select member from unnest(array_append({{ list }}, {{ value }})) as member order by member)
{%- endmacro %}
{% macro list_without(list, value) %}array_remove({{ list }}, {{ value }}){% endmacro %}
{% macro before(list, member) %}{{ list }}[:array_position({{ list }}, {{ member }}) - 1]{% endmacro %}
{% macro element(list, place) %}{{ list }}[{{ place }}]{% endmacro %}
{# The one of `values` that stands where `member` does in `list`. #}
{% macro matching(values, list, member) %}{{ values }}[array_position({{ list }}, {{ member }})]{% endmacro %}

{# An aggregate: the values in any order. NULLs may be kept or not. #}
{% macro collect(value) %}array_agg({{ value }}){% endmacro %}

{# An aggregate: the values whose key is not NULL, in its order. #}
{% macro collect_by(value, key) -%}
coalesce(array_agg({{ value }} order by {{ key }}) filter (where {{ key }} is not null), '{}')
{%- endmacro %}

{# The sorted, distinct, non-null codes in a column of lists. #}
{% macro code_set(codes) -%}
array(select distinct code from unnest({{ codes }}) as code where code is not null order by code)
{%- endmacro %}

{# An aggregate: the same of a column of codes. #}
{% macro collect_set(code) -%}
coalesce(array_agg(distinct {{ code }} order by {{ code }}) filter (where {{ code }} is not null), '{}')
{%- endmacro %}

{# Hashes. That of a record is linear in its fields, so sums of it would miss two baskets swapping
   items. That of its text is not. #}

{% macro row_hash(columns) -%}
(hashtextextended(cast(row({{ columns | join(", ") }}) as text), 0) & 9223372036854775807)
{%- endmacro %}
{% macro hash_sum() %}numeric{% endmacro %}

{# Packed words. Bit strings are wider than integers, so joins on them see far fewer rows. #}

{% macro word_of(place, width) -%}
bit_or(set_bit(cast(B'0' as bit({{ width }})), cast({{ place }} as integer), 1))
{%- endmacro %}
{% macro bit_count(word) %}bit_count({{ word }}){% endmacro %}

{# A small number, at least 1, that no other row of the same group gets. #}
{% macro serial_within(group) %}row_number() over (){% endmacro %}

{# Numbers the rows so that those of one group follow each other, and no two of it are alike. #}
{% macro rank_by(group, key) %}row_number() over (order by {{ group }} asc){% endmacro %}

{# PostgreSQL raises where the value does not fit the type. #}
{% macro try_cast(value, type) %}cast({{ value }} as {{ type }}){% endmacro %}

{% macro to_unnest(table) %}{{ table }}{% endmacro %}
