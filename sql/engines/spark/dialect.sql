{# How Spark spells what the engines do not share. Templates see these as `sql`. #}

{% macro text() %}string{% endmacro %}
{% macro double() %}double{% endmacro %}
{% macro list_type(element) %}array<{{ element }}>{% endmacro %}
{% macro div(dividend, divisor) %}(({{ dividend }}) div {{ divisor }}){% endmacro %}
{# A date or a time with no zone is read as UTC, so that the session's zone moves no window. #}
{% macro microseconds(time) -%}
case
    when typeof({{ time }}) = 'timestamp' then unix_micros(cast({{ time }} as timestamp))
    else timestampdiff(microsecond, timestamp_ntz '1970-01-01', cast({{ time }} as timestamp_ntz))
end
{%- endmacro %}
{% macro utc_time(microseconds) -%}
timestamp_ntz '1970-01-01' + cast({{ microseconds }} as bigint) * interval '0.000001' second
{%- endmacro %}

{# Each partition counts on its own from a multiple of 2^33, so no rows have to move. #}
{% macro serial() %}(monotonically_increasing_id() + 1){% endmacro %}

{# A value as an item. Text compares by code point, unless its column has a collation. #}
{% macro as_item(value) %}{{ value }}{% endmacro %}

{# A collation is part of a type here, so a change of it is seen like any other. #}
{% macro verbatim(text) %}{{ text }}{% endmacro %}

{# NULL for NaN and infinity. `kind` names the value's Kind. #}
{% macro finite(value, kind) -%}
{{ "case when " ~ value ~ " < double('Infinity') then " ~ value ~ " end" if kind == "FLOAT" else value }}
{%- endmacro %}

{# An aggregate that will be kept as text. A time names its zone, as the next session's may differ. #}
{% macro highest(value, type) -%}
{% if type == "TIMESTAMP" %}
date_format(max({{ value }}), 'yyyy-MM-dd HH:mm:ss.SSSSSSXXX')
{%- else %}
max({{ value }})
{%- endif %}
{%- endmacro %}

{# Lists #}

{% macro unnest(list) %}explode({{ list }}){% endmacro %}
{% macro unnest_or_null(list) %}explode_outer({{ list }}){% endmacro %}
{% macro length(list) %}array_size({{ list }}){% endmacro %}
{% macro list_of(value) %}array({{ value }}){% endmacro %}
{% macro list_with(list, value) %}sort_array(concat({{ list }}, array({{ value }}))){% endmacro %}
{% macro list_without(list, value) %}array_remove({{ list }}, {{ value }}){% endmacro %}
{% macro before(list, member) %}slice({{ list }}, 1, cast(array_position({{ list }}, {{ member }}) as integer) - 1){% endmacro %}
{% macro element(list, place) %}element_at({{ list }}, {{ place }}){% endmacro %}
{# The one of `values` that stands where `member` does in `list`. #}
{% macro matching(values, list, member) %}element_at({{ values }}, cast(array_position({{ list }}, {{ member }}) as integer)){% endmacro %}

{# An aggregate: the values in any order, without NULLs. #}
{% macro collect(value) %}collect_list({{ value }}){% endmacro %}

{# An aggregate: the values whose key is not NULL, in its order. #}
{% macro collect_by(value, key) -%}
sort_array(collect_list(named_struct('key', {{ key }}, 'value', {{ value }})) filter (where {{ key }} is not null)).value
{%- endmacro %}

{# The sorted, distinct codes in a column of lists, which `collect` has left free of NULLs. #}
{% macro code_set(codes) %}sort_array(array_distinct({{ codes }})){% endmacro %}

{# An aggregate: the same of a column of codes. #}
{% macro collect_set(code) -%}
sort_array(collect_set({{ code }}))
{%- endmacro %}

{# Hashes. xxhash64 passes over a NULL, so it is told of each. Sums of bigints would overflow, and
   18 digits are the most that Spark keeps in a machine word. #}

{% macro row_hash(columns) -%}
cast(shiftrightunsigned(xxhash64(
    {%- for column in columns %}{{ column }}, isnull({{ column }}){{ ", " if not loop.last else "" }}{% endfor -%}
), 5) as decimal(18, 0))
{%- endmacro %}
{% macro hash_sum() %}decimal(28, 0){% endmacro %}

{# Packed words are bigints. The 64th basket is the sign bit. #}

{% macro word_of(place, width) %}bit_or(shiftleft(1L, cast({{ place }} as integer))){% endmacro %}
{% macro bit_count(word) %}bit_count({{ word }}){% endmacro %}

{# A small number, at least 1, that no other row of the same group gets. #}
{% macro serial_within(group) %}row_number() over (partition by {{ group }} order by 1){% endmacro %}

{# Numbers the rows so that those of one group follow each other, and no two of it are alike.
   Spark works a CTE out again for each use, so the order must be the same every time. #}
{% macro rank_by(group, key) %}row_number() over (partition by {{ group }} order by {{ key }} asc){% endmacro %}

{# NULL where the value does not fit the type. #}
{% macro try_cast(value, type) %}try_cast({{ value }} as {{ type }}){% endmacro %}

{% macro to_unnest(table) %}{{ table }}{% endmacro %}
