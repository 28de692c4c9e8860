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

{# A row of a tally that is stored, or will be. Only these have their supersets counted. #}
{% macro is_kept(tally, ceiling) -%}
({{ tally }}.is_stored or ({{ tally }}.is_exact and {{ tally }}.count > {{ ceiling }}))
{%- endmacro %}

{# Side 0 is history, 1 is added and -1 is removed. `sides` are the ones that occur. #}
{% macro counts_by_side(side, weight, sides) -%}
{% if sides | length == 1 %}
{% set total = "count(*)" if weight == 1 else "cast(sum(" ~ weight ~ ") as bigint)" %}
{{ total if 0 in sides else 0 }} as held, {{ 0 if 0 in sides else sides[0] ~ " * " ~ total }} as delta
{%- else %}
{{ "cast(sum((1 - abs(" ~ side ~ ")) * " ~ weight ~ ") as bigint)" if 0 in sides else 0 }} as held,
cast(sum({{ side }} * {{ weight }}) as bigint) as delta
{%- endif %}
{%- endmacro %}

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
