{# As the default, but filters each list in place against a bit mask of the wanted items.
   Unnesting and regrouping would shuffle every line. #}
with words as (
    select places.id as place, coalesce({{ sql.word_of("wanted.item % 64", 64) }}, 0) as bits
    from range({{ last_code // 64 + 1 }}) as places
    left join {{ wanted }} as wanted on {{ sql.div("wanted.item", 64) }} = places.id
    group by places.id
),

masked as (
    select side, items, (select sort_array(collect_list(struct(place, bits))).bits from words) as mask
    from {{ baskets }} as baskets
),

{# Numbering here keeps the test of size out of the file scan, where Spark 4.0 fails on the mask. #}
trimmed as (
    select
        {{ sql.serial() }} as basket,
        side,
        filter(items, item -> getbit(mask[{{ sql.div("item", 64) }}], item % 64) = 1) as items
    from masked
)

select basket, side, items from trimmed where array_size(items) >= {{ least_size }}
