{# Macros: how Spark takes a text cell apart. Times are in ISO 8601. #}

{# Spark splits on a pattern, in which \Q makes the rest plain text. #}
{% macro split(text, separator) %}split({{ text }}, {{ ("\\Q" ~ separator) | literal }}){% endmacro %}

{# A time that names no zone is in UTC, whatever the session's zone. #}
{% macro time(text, formats) -%}
cast(if(
    {{ text }} rlike ':.*[A-Za-z+-]', {{ text }}, concat(cast(cast({{ text }} as timestamp_ntz) as string), 'Z')
) as timestamp)
{%- endmacro %}

{# A table of (k, i), from a JSON list of such objects. #}
{% macro records(json, key_type, list_type) -%}
(
    select inline(from_json({{ json | literal }}, 'array<struct<k: {{ key_type }}, i: {{ list_type }}>>'))
) as records
{%- endmacro %}

{% macro matches(text, pattern) %}({{ text }} rlike {{ ("^(?:" ~ pattern ~ ")\\z") | literal }}){% endmacro %}
{# Spark writes a group as $1. #}
{% macro replaced(text, pattern, by) -%}
regexp_replace({{ text }}, {{ pattern | literal }}, {{ by | replace("\\", "$") | literal }})
{%- endmacro %}
{% macro all_matches(text, pattern) %}regexp_extract_all({{ text }}, {{ pattern | literal }}, 0){% endmacro %}

{# A list, never NULL, of what `value` makes of each `member` of another. #}
{% macro mapped(list, value) %}coalesce(transform({{ list }}, member -> {{ value }}), array()){% endmacro %}
{% macro chained(lists) %}concat({{ lists | join(", ") }}){% endmacro %}
