{# The baskets that are new, edited or gone. #}

{# Takes incoming baskets, their columns besides the key, and the stored baskets that they replace.
   A row: a basket that is new, edited or gone: how it will be stored, and how it was.
   `items` is NULL when it is gone, and `old_items` when it is new. #}
{% macro paired() %}
select
{% for key in keys %}
    coalesce(incoming.{{ key }}, history.{{ key }}) as {{ key }},
{% endfor %}
    {{ common.columns("incoming", columns) }},
    history.items as old_items,
    history.event_time as old_time
from {{ incoming }} as incoming
full join {{ history }} as history on {{ common.same_key("history", "incoming", keys) }}
{% if compared %}
where {% for column in compared %}incoming.{{ column }} is distinct from history.{{ column }}{{ " or " if not loop.last else "" }}{% endfor %}
{% endif %}
{% endmacro %}

{# Takes baskets, none of which is stored. A row: one of them, as `paired` would give it. #}
{% macro all_new() %}
select
    *,
    cast(null as {{ sql.list_type("integer") }}) as old_items,
    cast(null as bigint) as old_time
from {{ incoming }} as incoming
{% endmacro %}

{# Takes touched baskets. One row: how many will be stored and how many were, and about their times and sizes. #}
{% macro summary() %}
select
    count(items) as written,
    count(old_items) as replaced,
    count(*) filter (where items is not null and event_time is null) as timeless,
    max(event_time) as newest,
    max(old_time) as newest_replaced,
    coalesce(max({{ sql.length("items") }}), 0) as largest,
    coalesce(sum({{ sql.length("items") }}), 0) as lines
from {{ touched }} as touched
{% endmacro %}

{# Takes baskets. A row (at most one): the place of a dimension that has several values in one, and its key. #}
{% macro mixed() %}
select mixed{% for key in keys %}, cast({{ key }} as {{ sql.text() }}) as shown_{{ key }}{% endfor %}

from {{ baskets }} as baskets
where mixed is not null
order by {{ keys | join(" asc, ") }} asc
limit 1
{% endmacro %}
