-- The small shop that the docs use: 1,000 made-up orders over 100 days.
create table sales as
with orders as (
    select order_id, timestamp '2026-01-01 09:00' + to_days((order_id - 1) // 10) as sold_at
    from range(1, 1001) as numbers (order_id)
),

-- A product is in every order whose number is a multiple of `every`.
habits (product, every) as (
    values
        ('bread', 2), ('butter', 4), ('jam', 12), ('milk', 3), ('cereal', 9), ('coffee', 5),
        ('sugar', 15), ('pasta', 7), ('tomatoes', 7), ('tomatoes', 11), ('basil', 21), ('eggs', 13)
)

select order_id, product, sold_at from orders join habits on order_id % every = 0
union
select order_id, 'apples', sold_at from orders where order_id % 2 = 1
order by order_id, product;
