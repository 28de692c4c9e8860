{# Takes numbered baskets, and the dictionary if their items are codes (else none).
   A row: one item in one basket, once. #}
{% set joins_whole_sets = true %}
with lines as (
    select basket, {{ sql.unnest("items") }} as item from {{ baskets }} as baskets
),

spelled as (
    {% if dictionary %}
    select lines.basket, dictionary.item
    from lines
    join {{ dictionary }} as dictionary on dictionary.code = lines.item
    {% else %}
    select distinct basket, item from lines where item is not null
    {% endif %}
)

select basket, item from spelled where {{ common.is_wanted("item", exclude, item_type) }}
