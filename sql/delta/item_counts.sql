{# Takes the item dictionary and the changed baskets (side, items).
   A row: an item, its count after the change, and by how much that moved. #}
with lines as (
    select side, {{ sql.unnest("items") }} as code from {{ changed }} as changed
),

moves as (
    select code, cast(sum(side) as bigint) as delta from lines group by code
)

select
    dictionary.code,
    dictionary.item,
    dictionary.ceiling,
    dictionary.count + coalesce(moves.delta, 0) as count,
    coalesce(moves.delta, 0) as delta
from {{ dictionary }} as dictionary
left join moves on moves.code = dictionary.code
