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

{% macro is_fraction(value, highest) -%}
{{ value }} is null or (
    {{ number(value) }} between 0 and {{ highest }}
    {# Digits past the twentieth would be rounded away. #}
    and try_cast({{ digits(value) }} as decimal(38, 20)) = try_cast({{ digits(value) }} as decimal(38, 28))
)
{%- endmacro %}

{% macro is_valid(name, domain) -%}
{% if domain.type == "choice" %}
{{ text(name) }} in ({{ domain.choices | map("literal") | join(", ") }})
{%- elif domain.type == "boolean" %}
typeof({{ name }}) = 'BOOLEAN'
{%- elif domain.type == "double" %}
{{ name }} is null or {{ number(name) }} between 0 and {{ domain.highest }}
{%- elif domain.type == "fraction" %}
{{ is_fraction(name, domain.highest) }}
{%- else %}
{{ name }} is null or {{ is_whole(name) }}{{ " or " ~ text(name) ~ " = '0'" if domain.lowest is defined else "" }}
{%- endif %}
{%- endmacro %}

{% macro refusal(name, expected) -%}
error({{ (name ~ " must be " ~ expected ~ ", not ") | literal }} || coalesce({{ text(name) }}, 'NULL') || '.')
{%- endmacro %}

{# Branches of a CASE, one for each option that can be wrong. #}
{% macro refusals(options) %}
{% for name, option in options.items() if option.domain.expected %}
    when not coalesce({{ is_valid(name, option.domain) }}, false)
        then {{ refusal(name, option.domain.expected) }}
{% endfor %}
{% endmacro %}

{# The parameters of a macro, each after a comma. With `database`, that comes before the option so
   named, or else last. #}
{% macro declared(options, database=false) -%}
{% for name, option in options.items() %},
    {{ "database := null, " if name == database else "" }}{{ name }}{{ "" if option.is_required else " := " ~ option.default | literal }}
{%- endfor %}{{ ", database := null" if database is true else "" }}
{%- endmacro %}

{# Adds to a template's context the SQL that reads each parameter. #}
{% macro read_into(context, options) -%}
{% for name, option in options.items() %}
{% set _ = context.update({name: {
    "items": "coalesce(" ~ items(name) ~ ", [])" if option.is_required else items(name),
    "fraction": [numerator(name), denominator(name)],
    "double": number(name),
    "whole": whole(name),
    "boolean": "cast(" ~ name ~ " as boolean)",
    "text": text(name),
    "table": {
        "table": "imsc_rows", "is_given": name ~ " is not null",
        "columns": ["cart.* exclude (items, imsc_cart)"], "order": ["columns(cart.* exclude (items))"],
    },
}.get(option.domain.type, name)}) %}
{% endfor %}
{%- endmacro %}

{# For a query in text, which cannot see the parameters: moves that SQL to `columns`, which are to be
   those of the CTE imsc_arguments, and has the context read them. #}
{% macro hand_over(context, options, columns) -%}
{% for name, option in options.items() if option.domain.type != "table" %}
{% set is_pair, readings = option.domain.type == "fraction", [] %}
{% for value in (context[name] if is_pair else [context[name]]) %}
{% set _ = columns.update({name ~ "_" ~ loop.index: value}) %}
{% set _ = readings.append("(select " ~ name ~ "_" ~ loop.index ~ " from imsc_arguments)") %}
{% endfor %}
{% set _ = context.update({name: readings if is_pair else readings[0]}) %}
{% endfor %}
{%- endmacro %}

{% macro query(render, reader, options, context) -%}
{{ read_into(context, options) }}{{ render("readers/" ~ reader, **context).sql }}
{%- endmacro %}
