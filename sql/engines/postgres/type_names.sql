{# Takes columns as (name, type oid, type modifier). One row: the type of each, as a cast spells it. #}
select
{% for _, oid, modifier in columns %}
    format_type({{ oid }}, {{ modifier }}) as type_{{ loop.index }}{{ "," if not loop.last else "" }}
{% endfor %}
