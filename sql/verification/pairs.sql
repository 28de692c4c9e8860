{# Takes tails and the frequent items. A row: a word of a frequent pair, with a bit for each basket
   that has it. Only its first word has its `items`. `is_implied` is true when the last item is in
   every basket that has the prefix. #}
{% set joins_whole_sets = true %}
{% set pair = "cast(head as bigint) * 2147483648 + number" %}
{% set hits = "(select head, place, " ~ sql.unnest("tail") ~ " as number from " ~ sql.to_unnest(tails ~ " as tails") ~ ") as hits" %}
with frequent as (
    select {{ pair }} as id, count(*) as count
    from {{ hits }}
    {% if related %}
    where {{ pair }} not in (select pair from {{ related }} as related)
    {% endif %}
    group by {{ pair }}
    having count(*) >= {{ min_count }}
),

words as (
    select
        frequent.id,
        frequent.count,
        {{ sql.div("place", width) }} as word,
        {{ sql.word_of("place % " ~ width, width) }} as bits
    from {{ hits }}
    join frequent on frequent.id = {{ pair }}
    group by frequent.id, frequent.count, {{ sql.div("place", width) }}
)

select
    words.id,
    heads.number as prefix,
    lasts.number,
    lasts.item,
    case when words.word = min(words.word) over (partition by words.id)
        then {{ sql.list_with("heads.items", "lasts.item") }}
    end as items,
    words.count,
    words.count = heads.count as is_implied,
    words.word,
    words.bits
from words
join {{ singles }} as heads on heads.number = {{ sql.div("words.id", 2147483648) }}
join {{ singles }} as lasts on lasts.number = words.id % 2147483648
