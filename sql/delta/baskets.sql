{# Takes lines and a dictionary of all their items. A row: a basket, with its items as sorted codes.
   The fingerprint is left out when the lines may be only a part of the basket. #}
with grouped as (
    select
        {{ common.columns("lines", keys) }},
        {{ sql.collect("dictionary.code") }} as codes,
        max(lines.event_time) as event_time,
        {{ "sum(lines.line_hash)" if is_whole else "null" }} as fingerprint
    from (
        select *, {{ sql.row_hash(hashed) }} as line_hash
        from {{ lines }} as lines
        where {{ common.has_key(keys) }}
        {% if slices > 1 %}
            and {{ sql.row_hash(keys) }} % {{ slices }} = {{ slice }}
        {% endif %}
    ) as lines
    left join {{ dictionary }} as dictionary on dictionary.item = lines.item
    group by {{ common.columns("lines", keys) }}
)

select
{% for key in stored_keys %}
    {{ "cast(null as " ~ stored_keys[key] ~ ")" if drop_keys else key }} as {{ key }},
{% endfor %}
    {{ sql.code_set("codes") }} as items,
    event_time,
    cast(fingerprint as {{ sql.hash_sum() }}) as fingerprint
from grouped
