{# Macros: how DuckDB takes a text cell apart. #}

{# A cell that is a printed list, such as ['a', 'b'], also loses its brackets and quotes. #}
{% macro split(text, separator) -%}
coalesce(
{% if separator.strip() == "," %}
    case when {{ text }} like '[%]' then try_cast({{ text }} as varchar[]) end,
{% endif %}
    string_split({{ text }}, {{ separator | literal }})
)
{%- endmacro %}

{# NULL unless it is in one of the formats or in ISO 8601. A time with a zone is brought to UTC.
   The patterns keep 01-02-24 from being read as a day of the year 1 or 24. #}
{% macro time(text, formats) -%}
coalesce(
{% for format in formats %}
    case when regexp_matches({{ text }}, '{{ "\\d{4}" if "%Y" in format else "" }}')
        then make_timestamp(epoch_us(try_strptime({{ text }}, {{ format | literal }})))
    end,
{% endfor %}
    case
        when regexp_matches({{ text }}, '^\d{4}-.*:\d\d(\.\d+)? ?(Z|UTC|[-+]\d\d(:?\d\d)?)$')
            then make_timestamp(epoch_us(try_cast({{ text }} as timestamptz)))
        when regexp_matches({{ text }}, '^\d{4}-') then try_cast({{ text }} as timestamp)
    end
)
{%- endmacro %}

{# A table of (k, i), from a JSON list of such objects. As a constant it would be parsed in planning,
   which is slower. #}
{% macro records(json, key_type, list_type) -%}
(
    with given as materialized (select {{ json | literal }} as objects)
    select unnest(from_json(objects, '[{"k": "{{ key_type }}", "i": "{{ list_type }}"}]'), max_depth := 2)
    from given
) as records
{%- endmacro %}

{% macro matches(text, pattern) %}regexp_full_match({{ text }}, {{ pattern | literal }}){% endmacro %}
{% macro replaced(text, pattern, by) -%}
regexp_replace({{ text }}, {{ pattern | literal }}, {{ by | literal }}, 'g')
{%- endmacro %}
{% macro all_matches(text, pattern) %}regexp_extract_all({{ text }}, {{ pattern | literal }}){% endmacro %}

{# A list, never NULL, of what `value` makes of each `member` of another. #}
{% macro mapped(list, value) %}coalesce(list_transform({{ list }}, lambda member: {{ value }}), []){% endmacro %}
{% macro chained(lists) %}flatten([{{ lists | join(", ") }}]){% endmacro %}
