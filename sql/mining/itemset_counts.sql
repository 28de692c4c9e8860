{# Takes itemsets (id, size, items), baskets (items, and side if `is_signed`) and the dictionary.
   A row: one of those itemsets that occurs, and its count: the bits that its items' words share. #}
{% set joins_whole_sets = true %}
{% import "mining/counting.sql" as counting %}
with members as (
    {{ counting.members(itemsets, dictionary) }}
),

lines as (
    select place, side * (1 + {{ sql.div("place", width) }}) as word, {{ sql.unnest("items") }} as code
    from (select {{ sql.serial() }} as place, {{ "side" if is_signed else "1 as side" }}, items from {{ baskets }} as baskets) as numbered
),

words as (
    select code, word, {{ sql.word_of("place % " ~ width, width) }} as bits
    from lines
    where code in (select code from members)
    group by code, word
),

shared as (
    select members.id, words.word, bit_and(words.bits) as bits
    from members
    join words on words.code = members.code
    group by members.id, members.size, words.word
    having count(*) = members.size
)

select id, {{ counting.signed("word", sql.bit_count("bits"), is_signed) }} as count
from shared
group by id
