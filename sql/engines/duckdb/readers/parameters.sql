{# The parameters of the stored macros: how each is read, and when it is valid. #}

{% macro text(value) %}cast({{ value }} as varchar){% endmacro %}

{# One item or a list of them, as a list of text. #}
{% macro items(value) -%}
case
    when typeof({{ value }}) like '%]' then try_cast({{ value }} as varchar[])
    when {{ value }} is not null then [{{ text(value) }}]
end
{%- endmacro %}

{# A threshold is read from its decimal text, which may end in % or be a fraction such as '2/3'. #}
{% macro digits(value) %}rtrim(split_part({{ text(value) }}, '/', 1), '% '){% endmacro %}
{% macro scaled(value) -%}
try_cast(replace(cast(try_cast({{ digits(value) }} as decimal(38, 20)) as varchar), '.', '') as hugeint)
{%- endmacro %}
{% macro divisor(value) -%}
case
    when {{ text(value) }} like '%/%' then try_cast(regexp_extract({{ text(value) }}, '^\s*\d+/(\d+)\s*$', 1) as bigint)
    when contains({{ text(value) }}, '%') then 100
    else 1
end
{%- endmacro %}
{# In lowest terms, or nearly, which leaves the room of 38 digits to the counts. #}
{% macro common(value) %}gcd({{ scaled(value) }}, {{ 10 ** 20 }}){% endmacro %}
{% macro numerator(value) %}({{ scaled(value) }} // {{ common(value) }}){% endmacro %}
{% macro denominator(value) %}({{ 10 ** 20 }} // {{ common(value) }} * {{ divisor(value) }}){% endmacro %}
{% macro number(value) %}(try_cast({{ digits(value) }} as double) / {{ divisor(value) }}){% endmacro %}

{% macro is_whole(value) %}regexp_full_match({{ text(value) }}, '[1-9]\d{0,17}(\.0*)?'){% endmacro %}
{% macro whole(value) %}try_cast({{ value }} as bigint){% endmacro %}

{% macro is_valid(name, interface) -%}
{% if name in interface.CHOICES %}
{{ text(name) }} in ({{ interface.CHOICES[name] | map("literal") | join(", ") }})
{%- elif name == "non_redundant" %}
typeof({{ name }}) = 'BOOLEAN'
{%- elif name == "max_p_value" %}
{{ name }} is null or {{ number(name) }} between 0 and 1
{%- elif name in interface.HIGHEST %}
{{ name }} is null or (
    {{ number(name) }} between 0 and {{ interface.HIGHEST[name] }}
    {# Digits past the twentieth would be rounded away. #}
    and try_cast({{ digits(name) }} as decimal(38, 20)) = try_cast({{ digits(name) }} as decimal(38, 28))
)
{%- else %}
{{ name }} is null or {{ is_whole(name) }}
{%- endif %}
{%- endmacro %}
