{# Takes a tally, and the words of the level before it.
   A row: one word of a kept itemset, the AND of its parent's and its partner's. #}
{% set joins_whole_sets = true %}
with parent_words as (
    select tally.id, tally.partner, words.word, words.side, words.bits
    from {{ tally }} as tally
    join {{ words }} as words on words.id = tally.parent
    where {{ common.is_kept("tally", ceiling) }}
)

select parent_words.id, parent_words.word, parent_words.side, parent_words.bits & words.bits as bits
from parent_words
join {{ words }} as words on words.id = parent_words.partner and words.word = parent_words.word
