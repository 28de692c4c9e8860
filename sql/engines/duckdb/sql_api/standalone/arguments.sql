{# How the macros read and check their arguments. #}
{% import "readers/parameters.sql" as given %}

{% macro refusal(name, expected) -%}
error({{ (name ~ " must be " ~ expected ~ ", not ") | literal }} || coalesce({{ given.text(name) }}, 'NULL') || '.')
{%- endmacro %}

{# A user's table. Its name is worked out while binding, so a bad call fails whatever the data.
   `supports` and `options` are the parameters to check; options are checked as the readers do. #}
{% macro table(name, interface, supports=[], options=[]) -%}
query_table(case
{% for support in supports %}
        when not coalesce(
            {{ given.numerator(support) }} between 1 and {{ given.denominator(support) }}
            and ({{ given.is_valid(support, {"CHOICES": {}, "HIGHEST": {support: 1} }) }}),
            false
        ) then {{ refusal(support, "above 0 and at most 1, such as 0.005 or '0.5%', with at most " ~ interface.DECIMALS ~ " decimals") }}
{% endfor %}
{% if supports %}
        when not (max_size is null or {{ given.is_whole("max_size") }})
            then {{ refusal("max_size", interface.EXPECTED.top) }}
{% endif %}
{% for option in options if option in interface.EXPECTED %}
        when not coalesce({{ given.is_valid(option, interface) }}, false)
            then {{ refusal(option, interface.EXPECTED[option]) }}
{% endfor %}
        else {{ name }}
    end)
{%- endmacro %}

{# max(1, ceil(support * baskets)), in integers. #}
{% macro least_count(support, baskets) -%}
cast(greatest({{ given.numerator(support) }} * {{ baskets }} - 1, 0) // {{ given.denominator(support) }} + 1 as bigint)
{%- endmacro %}

{% macro fits(size) %}{{ size }} <= coalesce({{ given.whole("max_size") }}, {{ size }}){% endmacro %}
