{# As the default, but filters each list in place against a bit mask of the wanted items.
   That streams, where unnesting and regrouping would hold all baskets in memory. #}
with wanted as (
    select bitstring_agg(item, 0, {{ last_code }}) as mask from {{ wanted }}
),

trimmed as materialized (
    select side, list_filter(items, lambda item: get_bit(mask, item) = 1) as items
    from {{ baskets }}, wanted
)

select row_number() over () as basket, side, items
from trimmed
where len(items) >= {{ least_size }}
