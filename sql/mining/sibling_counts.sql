{# Takes candidates, and the words of the itemsets that they are made of.
   A row: a candidate that occurs, with its counts in history and in the change. #}
{% set joins_whole_sets = true %}
with parent_words as (
    select candidates.*, words.word, words.side, words.bits
    from {{ candidates }} as candidates
    join {{ words }} as words on words.id = candidates.parent
),

overlaps_by_word as (
    select
        parent_words.*,
        {{ sql.bit_count("parent_words.bits & partner_words.bits") }} as shared
    from parent_words
    left join {{ words }} as partner_words
        on partner_words.id = parent_words.partner and partner_words.word = parent_words.word
)

select
    parent,
    partner,
    item,
    {{ common.counts_by_side("side", "shared", sides) }},
    old_bound,
    parent_count,
    partner_count
from overlaps_by_word
group by parent, partner, item, old_bound, parent_count, partner_count
having sum(shared) >= {{ least_count or 1 }}
