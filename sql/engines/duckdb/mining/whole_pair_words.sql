{# Takes trimmed baskets, the second tally and its kept pairs.
   A row: a kept pair as in the tally, with one BIT string for each side that has a bit for each of
   its anchor's baskets. bitstring_agg needs one width for all, so the strings are cut afterwards. #}
with lines as (
    select basket, side, unnest(items) as anchor from {{ baskets }}
),

places as (
    select
        basket,
        anchor,
        cast(row_number() over (partition by anchor{{ ", side" if sides | length > 1 else "" }}) - 1 as integer) as place
    from lines
),

occurrences as (
    select baskets.side, places.anchor, places.place, unnest(baskets.items) as item
    from places
    join {{ baskets }} as baskets on baskets.basket = places.basket
),

packed as (
    select
        pairs.id,
        pairs.anchor,
        {% for side in sides %}
        bitstring_agg(place, 0, {{ width - 1 }})
            {{ "filter (where side = " ~ side ~ ")" if sides | length > 1 else "" }} as {{ words[loop.index0] }},
        {% endfor %}
        max(place) as last_place
    from occurrences
    join {{ pairs }} as pairs
        on pairs.packed = cast(occurrences.anchor as bigint) * {{ last_code + 1 }} + occurrences.item
    group by pairs.id, pairs.anchor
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
