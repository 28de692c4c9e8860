{# Takes lines and a dictionary of all their items. A row: a basket as it is stored, with its items as
   sorted codes. The fingerprint is left out (no `hashed`) when the lines may be only a part of it.
   With dimensions, `mixed` is the place of one that has several values in the basket. #}
{% set key = keys | join(", ") %}
{% macro of_own(value) %}{{ "case when lines.is_own then " ~ value ~ " end" if has_groups else value }}{% endmacro %}
with coded as (
    select
        {{ common.columns("lines", keys) }},
        dictionary.code,
        lines.event_time,
    {% for place in range(dimensions) %}
        lines.dimension_{{ place }} as least_{{ place }},
        lines.dimension_{{ place }} as greatest_{{ place }},
    {% endfor %}
    {% if amount_type %}
        lines.amount,
        {{ of_own("lines.amount") }} as own_amount,
    {% endif %}
        {{ of_own("lines.line_hash") }} as line_hash
    from (
        select *, {{ sql.row_hash(hashed) if hashed else "cast(null as bigint)" }} as line_hash
        from {{ lines }} as lines
        where {{ common.has_key(keys) }}
        {% if slices > 1 %}
            and {{ sql.row_hash(keys) }} % {{ slices }} = {{ slice }}
        {% endif %}
    ) as lines
    left join {{ dictionary }} as dictionary on dictionary.item = lines.item
),

{% set totals %}
        max(event_time) as event_time,
    {% for place in range(dimensions) %}
        min(least_{{ place }}) as least_{{ place }},
        max(greatest_{{ place }}) as greatest_{{ place }},
    {% endfor %}
    {% if amount_type %}
        sum(own_amount) as own_amount,
    {% endif %}
        sum(line_hash) as line_hash
{%- endset %}
grouped as (
    select
        {{ key }},
    {% if amount_type %}
        {{ sql.collect_by("code", "code") }} as codes,
        {{ sql.collect_by("cast(amount as " ~ amount_type ~ ")", "code") }} as amounts,
    {% else %}
        {{ sql.collect_set("code") }} as codes,
    {% endif %}
{{ totals }}
    {% if amount_type %}
    {# Repeated lines add up. #}
    from (select {{ key }}, code, sum(amount) as amount, {{ totals }} from coded group by {{ key }}, code) as summed
    {% else %}
    from coded
    {% endif %}
    group by {{ key }}
)

select
{% for name, type in stored_keys.items() %}
    {{ "cast(null as " ~ type ~ ")" if drops_keys else name }} as {{ name }},
{% endfor %}
    codes as items,
    event_time,
{% if dimensions %}
    {% set values %}{% for place in range(dimensions) %}least_{{ place }}{{ ", " if not loop.last else "" }}{% endfor %}{% endset %}
    {{ sql.list_of(values) }} as dimensions,
    case{% for place in range(dimensions) %} when least_{{ place }} <> greatest_{{ place }} then {{ place }}{% endfor %} end as mixed,
{% endif %}
{% if amount_type %}
    amounts,
    cast(own_amount as {{ amount_type }}) as amount,
{% endif %}
    cast(line_hash as {{ sql.hash_sum() }}) as fingerprint
from grouped
