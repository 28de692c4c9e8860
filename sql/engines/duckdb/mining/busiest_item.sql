{# Takes trimmed baskets. One row: the most baskets that one item has on one side. #}
with lines as (
    select side, unnest(items) as item from {{ baskets }}
)

select coalesce(max(baskets), 0) from (select count(*) as baskets from lines group by side, item)
