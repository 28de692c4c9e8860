{# Takes itemsets (id, prefix, last_item), their prefixes' words and the items' words.
   A row: a word of one of them. #}
{% set joins_whole_sets = true %}
with prefixed as (
    select itemsets.id, itemsets.last_item, words.word, words.bits
    from {{ itemsets }} as itemsets
    join {{ words }} as words on words.id = itemsets.prefix
)

select prefixed.id, prefixed.word, prefixed.bits & item_words.bits as bits
from prefixed
join {{ item_words }} as item_words
    on item_words.id = prefixed.last_item and item_words.word = prefixed.word
where (prefixed.bits & item_words.bits) <> 0
