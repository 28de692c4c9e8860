{# Takes incoming baskets, the stored baskets that they may replace, and whether to merge with them.
   A row: a basket that is new, edited or gone: how it will be stored, and how it was.
   `items` is NULL when it is gone, and `old_items` when it is new. #}
with paired as (
    select
    {% for key in keys %}
        coalesce(incoming.{{ key }}, history.{{ key }}) as {{ key }},
    {% endfor %}
    {% if merge %}
        case
            when history.items is null then incoming.items
            else {{ sql.code_set(sql.concat("history.items", "incoming.items")) }}
        end as items,
        greatest(incoming.event_time, history.event_time) as event_time,
    {% else %}
        incoming.items,
        incoming.event_time,
    {% endif %}
        incoming.fingerprint,
        history.items as old_items,
        history.event_time as old_time
    from {{ incoming }} as incoming
    {{ "left" if merge else "full" }} join {{ history }} as history on {{ common.same_key("history", "incoming", keys) }}
)

select * from paired
{% if merge %}
where items is distinct from old_items or event_time is distinct from old_time
{% endif %}
