{# Takes lines, their items, and which part of the baskets to make.
   A row: a basket, with its items as sorted numbers and, if asked, as the model would store them. #}
with grouped as (
    select
        {{ common.columns("lines", keys) }},
    {% if with_codes %}
        {{ sql.collect("items.code") }} as codes,
    {% endif %}
        {{ sql.collect("items.number") }} as numbers,
        max(lines.event_time) as event_time
    from {{ lines }} as lines
    left join {{ items }} as items on items.item = lines.item
    where {{ common.has_key(keys) }}
    {% if parts > 1 %}
        and {{ sql.row_hash(keys) }} % {{ parts }} = {{ part }}
    {% endif %}
    group by {{ common.columns("lines", keys) }}
)

select
{% if with_codes %}
    {{ keys | join(", ") }},
    {{ sql.code_set("codes") }} as items,
{% endif %}
    {{ sql.code_set("numbers") }} as numbers,
    event_time
from grouped
