{# How the macros read and check their arguments. #}
{% import "readers/parameters.sql" as given %}

{# A user's table. Its name is worked out while binding, so a bad call fails whatever the data.
   `supports` and `options` are the parameters to check; options are checked as the readers do. #}
{% macro table(name, domains, supports=[], options={}) -%}
query_table(case
{% for support in supports %}
        when not coalesce(
            {{ given.numerator(support) }} between 1 and {{ given.denominator(support) }}
            and ({{ given.is_fraction(support, 1) }}),
            false
        ) then {{ given.refusal(support, "above 0 and at most 1, such as 0.005 or '0.5%', with at most " ~ domains.DECIMALS ~ " decimals") }}
{% endfor %}
{% if supports %}
        when not (max_size is null or {{ given.is_whole("max_size") }})
            then {{ given.refusal("max_size", domains.WHOLE.expected) }}
{% endif %}
{{ given.refusals(options) }}
        else {{ name }}
    end)
{%- endmacro %}

{# max(1, ceil(support * baskets)), in integers. #}
{% macro least_count(support, baskets) -%}
cast(greatest({{ given.numerator(support) }} * {{ baskets }} - 1, 0) // {{ given.denominator(support) }} + 1 as bigint)
{%- endmacro %}

{% macro fits(size) %}{{ size }} <= coalesce({{ given.whole("max_size") }}, {{ size }}){% endmacro %}
