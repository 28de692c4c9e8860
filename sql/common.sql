{# Fragments that many templates need, the same on every engine. Templates see them as `common`. #}

{% macro columns(table, names) -%}
{% for name in names %}{{ table }}.{{ name }}{{ ", " if not loop.last else "" }}{% endfor %}
{%- endmacro %}

{% macro same_key(one, other, keys) -%}
{% for key in keys %}{{ one }}.{{ key }} = {{ other }}.{{ key }}{{ " and " if not loop.last else "" }}{% endfor %}
{%- endmacro %}

{% macro has_key(keys) -%}
{% for key in keys %}{{ key }} is not null{{ " and " if not loop.last else "" }}{% endfor %}
{%- endmacro %}

{# A window holds the baskets after its cutoff. With no cutoff it holds all of them. #}
{% macro in_window(time, cutoff) -%}
{{ "true" if cutoff is none else time ~ " > " ~ cutoff }}
{%- endmacro %}

{# An itemset's id is its anchor's code, then 32 bits that number it within the family. The anchor
   itself is number 0, so that id names the family. #}
{% macro family_of(anchor) %}(cast({{ anchor }} as bigint) << 32){% endmacro %}
{% macro family_in(id) %}({{ id }} & {{ 2 ** 63 - 2 ** 32 }}){% endmacro %}
{% macro number_of(id) %}({{ id }} & 4294967295){% endmacro %}

{% macro is_wanted(item, exclude, item_type) -%}
{% if exclude %}
{{ item }} not in (
{% for value in exclude %}
    cast({{ value | literal }} as {{ item_type }}){{ "," if not loop.last else "" }}
{% endfor %}
)
{%- else %}
true
{%- endif %}
{%- endmacro %}

{# Text as an exact number. A comma is a decimal one, but 1,234 could mean two things and is NULL. #}
{% macro number_in(text) -%}
case when {{ text }} not like '%,___' then try_cast(replace({{ text }}, ',', '.') as decimal(38, 9)) end
{%- endmacro %}
