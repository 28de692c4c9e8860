{# Takes the touched baskets (or none), the others (or none), and the window's old and new cutoffs.
   A row: a basket that joins the mined data (side 1) or leaves it (-1). An edited one does both. #}
{% if touched %}
with touched as (
    select
        items,
        old_items,
        items is not null and {{ common.in_window("event_time", cutoff) }} as is_in,
        old_items is not null and {{ common.in_window("old_time", old_cutoff) }} as was_in
    from {{ touched }} as touched
)

select 1 as side, items from touched where is_in and not (was_in and items = old_items)
{% if has_replaced %}
union all
select -1 as side, old_items from touched where was_in and not (is_in and items = old_items)
{% endif %}
{% endif %}
{% if touched and untouched %}
union all
{% endif %}
{% if untouched %}
{% set narrows = old_cutoff is none or (cutoff is not none and cutoff > old_cutoff) %}
select {{ -1 if narrows else 1 }} as side, items
from {{ untouched }} as untouched
where {{ common.in_window("event_time", old_cutoff if narrows else cutoff) }}
    and event_time <= {{ cutoff if narrows else old_cutoff }}
{% endif %}
