{# Takes the risers' items, and the words of the pairs that each makes with its anchor.
   A row: a riser and its count, from the AND of those words. #}
{% set joins_whole_sets = true %}
with shared as (
    select risers.id, bit_and(words.bits) as bits
    from {{ risers }} as risers
    join {{ words }} as words
        on words.id = cast(risers.anchor as bigint) * {{ last_code + 1 }} + risers.item
    group by risers.id, words.word
    having count(*) = {{ size - 1 }}
)

select id, cast(sum({{ sql.bit_count("bits") }}) as bigint) as count from shared group by id
