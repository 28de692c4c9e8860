{# Which baskets are mined, and which join or leave those. #}

{# Takes the touched baskets (or none), the others (or none), and the window's old and new cutoffs.
   A row: a basket that joins the mined data (side 1) or leaves it (-1). An edited one does both. #}
{% macro moves() %}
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
{% endmacro %}

{# Takes changed baskets. One row: how many were added, how many removed, and their lines. #}
{% macro move_counts() %}
select count(case when side = 1 then 1 end), count(case when side = -1 then 1 end), coalesce(sum({{ sql.length("items") }}), 0)
from {{ changed }} as changed
{% endmacro %}

{# Takes the stored baskets and the touched ones (or none). A row: a stored basket that stays as it is. #}
{% macro staying() %}
select * from {{ history }} as history
{% if touched %}
where not exists (
    select 1 from {{ touched }} as touched where {{ common.same_key("touched", "history", keys) }}
)
{% endif %}
{% endmacro %}

{# Takes tables of baskets and a window's cutoff (or none). A row: a basket in the window. #}
{% macro within() %}
{% for table in tables %}
{% if not loop.first %}
union all
{% endif %}
select items
from {{ table }} as baskets
where items is not null and {{ common.in_window("event_time", cutoff) }}
{% endfor %}
{% endmacro %}

{# Takes baskets. One row: the latest event time. #}
{% macro newest() %}
select max(event_time) from {{ baskets }} as baskets
{% endmacro %}
