{# As the default, with a quicker way to number each anchor's baskets. `width` is a power of two. #}
{% from "mining/hits.sql" import hits %}
{% set batched %}
(
    select * from {{ baskets }}
    {% if batch %}
    where basket >= {{ batch.start }} and basket < {{ batch.stop }}
    {% endif %}
)
{% endset %}
with {{ hits(batched, pairs, "basket // " ~ block_size ~ " * 3 + side + 1", last_code, has_few_anchors) }},

packed as (
    select
        id,
        block,
        place >> {{ width.bit_length() - 1 }} as word,
        bitstring_agg(place & {{ width - 1 }}, 0, {{ width - 1 }}) as bits
    from hits
    group by all
)

select id, block * {{ block_size }} + word as word, (block % 3 - 1)::integer as side, bits
from packed
