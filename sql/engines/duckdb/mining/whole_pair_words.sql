{# Takes trimmed baskets, the second tally and its kept pairs.
   A row: a kept pair as in the tally, with one BIT string for each side that has a bit for each of
   its anchor's baskets. bitstring_agg needs one width for all, so the strings are cut afterwards. #}
{% from "mining/hits.sql" import hits %}
with {{ hits(baskets, pairs, "side", last_code) }},

packed as (
    select
        id,
        anchor,
        {% for side in sides %}
        bitstring_agg(place, 0, {{ width - 1 }})
            {{ "filter (where block = " ~ side ~ ")" if sides | length > 1 else "" }} as {{ words[loop.index0] }},
        {% endfor %}
        max(place) as last_place
    from hits
    group by id, anchor
),

lengths as (
    select anchor, max(last_place) // 8 + 1 as bytes from packed group by anchor
)

select
    tally.*,
{% for word in words %}
    (coalesce(packed.{{ word }}, bitstring('0', {{ width }}))::blob)[:lengths.bytes]::bit as {{ word }},
{% endfor %}
from packed
join lengths on lengths.anchor = packed.anchor
join {{ tally }} as tally on tally.id = packed.id
