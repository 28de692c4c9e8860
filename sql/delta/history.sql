{# Stored baskets that have to be written anew. #}

{# Takes stored baskets, the dictionary, their ancestors (or none), and lines that displace those of
   the same item (or none). A row: a line of one of those baskets, as a source would give it: without
   its groups, and with a NULL item for what is left of the basket's amount. #}
{% macro as_lines() %}
{% set is_own = "dictionary.item not in (select ancestor from " ~ ancestors ~ " as ancestors)" if ancestors else "true" %}
with members as (
    select *, {{ sql.unnest("items") }} as code from {{ baskets }} as baskets
),

own as (
    select members.*, dictionary.item{{ ", " ~ sql.matching("amounts", "items", "members.code") ~ " as own_amount" if amount_type else "" }}
    from members
    join {{ dictionary }} as dictionary on dictionary.code = members.code
    where {{ is_own }}
),

lines as (
    select {{ common.columns("own", keys) }}, event_time, item{{ ", dimensions" if dimensions else "" }}{{ ", own_amount as amount" if amount_type else "" }}
    from own
    union all
    select {{ common.columns("baskets", keys) }}, baskets.event_time, null{{ ", baskets.dimensions" if dimensions else "" }}
    {% if amount_type %}
        , baskets.amount - coalesce(named.amount, 0)
    {% endif %}
    from {{ baskets }} as baskets
    {% if amount_type %}
    left join (select {{ keys | join(", ") }}, sum(own_amount) as amount from own group by {{ keys | join(", ") }}) as named
        on {{ common.same_key("named", "baskets", keys) }}
    {% endif %}
)

select
    {{ keys | join(", ") }},
    event_time,
    case when not is_displaced then item end as item
{%- for place in range(dimensions) %},
    {{ sql.element("dimensions", place + 1) }} as dimension_{{ place }}
{%- endfor %}
{%- if amount_type %},
    cast(case when not is_displaced then amount end as {{ amount_type }}) as amount
{%- endif %}

from (
    select lines.*, {{ "newer.key_0 is not null" if displacing else "false" }} as is_displaced
    from lines
    {% if displacing %}
    left join (select distinct {{ keys | join(", ") }}, item from {{ displacing }} as displacing) as newer
        on {{ common.same_key("newer", "lines", keys) }} and newer.item is not distinct from lines.item
    {% endif %}
) as marked
{% endmacro %}

{# Takes the stored baskets. A row: one of them with a number, as some have no key. #}
{% macro numbered() %}
select {{ sql.serial() }} as number, * from {{ history }} as history
{% endmacro %}

{# Takes the stored baskets with a number each, and the same made anew by that number.
   A row: a basket with its old key and fingerprint, and its new items. #}
{% macro regrouped() %}
select
    {{ common.columns("history", keys) }},
{% for column in columns %}
    {{ "history" if column == "fingerprint" else "anew" }}.{{ column }}{{ "," if not loop.last else "" }}
{% endfor %}
from {{ history }} as history
join {{ anew }} as anew on anew.number = history.number
{% endmacro %}

{# Takes stored baskets whose keys mean nothing, and new key types. A row: a basket with NULL keys. #}
{% macro rekey() %}
select
{% for key, type in key_types.items() %}
    cast(null as {{ type }}) as {{ key }},
{% endfor %}
    {{ columns | join(", ") }}
from {{ history }} as history
{% endmacro %}
