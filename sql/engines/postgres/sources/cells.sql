{# Macros: how PostgreSQL takes a text cell apart. Times are in ISO 8601. #}

{% macro split(text, separator) %}string_to_array({{ text }}, {{ separator | literal }}){% endmacro %}

{# A bare cast would drop an offset, and would guess day from month. The last branch raises. #}
{% macro time(text, formats) -%}
case
    when {{ text }} ~ '^\d{4}-\d\d-\d\d([T ][\d:.]+)?$' then cast({{ text }} as timestamp)
    when {{ text }} ~ '^\d{4}-\d\d-\d\d[T ]' then cast({{ text }} as timestamptz) at time zone 'UTC'
    else cast({{ text }} || ', which is not ISO 8601' as timestamp)
end
{%- endmacro %}

{# A table of (k, i), from a JSON list of such objects. #}
{% macro records(json, key_type, list_type) -%}
json_to_recordset({{ json | literal }}) as records (k {{ key_type }}, i {{ list_type }})
{%- endmacro %}

{% macro matches(text, pattern) %}({{ text }} collate "C" ~ {{ ("^(?:" ~ pattern ~ ")$") | literal }}){% endmacro %}
{% macro replaced(text, pattern, by) -%}
regexp_replace({{ text }} collate "C", {{ pattern | literal }}, {{ by | literal }}, 'g')
{%- endmacro %}
{% macro all_matches(text, pattern) -%}
array(select hit[1] from regexp_matches({{ text }} collate "C", {{ ("(" ~ pattern ~ ")") | literal }}, 'g') as hit)
{%- endmacro %}

{# A list, never NULL, of what `value` makes of each `member` of another. #}
{% macro mapped(list, value) %}array(select {{ value }} from unnest({{ list }}) as member){% endmacro %}
{% macro chained(lists) %}{{ lists | join(" || ") }}{% endmacro %}
