{# Takes candidates with a bit string for each side that has baskets.
   A row: a candidate, with its counts in history and in the change. #}
with counted as (
    select
        *,
    {% for side in ["held", "added", "removed"] %}
        {{ "bit_count(" ~ side ~ "_bits)" if side ~ "_bits" in words else "0::bigint" }} as {{ side }},
    {% endfor %}
    from {{ candidates }}
)

select *, added - removed as delta
from counted
{% if "held_bits" not in words %}
where added + removed > 0
{% endif %}
