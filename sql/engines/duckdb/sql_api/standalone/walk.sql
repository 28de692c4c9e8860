{# The level loop of mine and maintained, as CTEs. It counts the itemsets that occur in `lines`
   (basket, item, is_new), and ends in `found` (items, count), the frequent ones.

   `judge(candidates)` is the caller's query for those candidates that are frequent, each with its
   final `count`. A candidate has `codes`, and is `added` times in new baskets and `seen` times in others. #}
{% import "sql_api/standalone/arguments.sql" as arguments %}

{% macro dictionary(lines) -%}
distinct_lines as materialized (
    select distinct basket, item, is_new from {{ lines }} where item is not null
),

-- Rarest first, so that an itemset's words are those of its rarest item.
dictionary as materialized (
    select
        item,
        cast(row_number() over (order by count(*) asc, item asc) as integer) as code,
        count(*) filter (is_new) as added,
        count(*) filter (not is_new) as seen
    from distinct_lines
    group by item
)
{%- endmacro %}

{% macro levels(judge, width) -%}
single_counts as materialized (
    select [code] as codes, added, seen from dictionary
),

singles as materialized (
    {{ judge("single_counts") | indent }}
),

-- Each item numbers its own baskets, so its words are full however sparse the data is.
places as materialized (
    select basket, code, is_new, row_number() over (partition by code, is_new) - 1 as place
    from distinct_lines
    join dictionary using (item)
    where code in (select codes[1] from singles) and {{ arguments.fits(2) }}
),

contents as materialized (
    select basket, list(code) as codes from places group by basket
),

occurrences as not materialized (
    from (select code as parent, unnest(codes) as code, is_new, place from places join contents using (basket))
    where code > parent
),

pair_counts as materialized (
    select [parent, code] as codes, count(*) filter (is_new) as added, count(*) - added as seen
    from occurrences
    group by parent, code
),

pairs as materialized (
    select row_number() over () as id, codes[1] as parent, codes[2] as code, codes, count
    from ({{ judge("pair_counts") | indent(8) }})
),

-- Words of new baskets are numbered from 0 up, and the others from -1 down.
pair_words as (
    select
        pairs.id,
        case when is_new then place // {{ width }} else -1 - place // {{ width }} end as word,
        {{ sql.word_of("place % " ~ width, width) }} as bits
    from occurrences
    join pairs using (parent, code)
    group by all
),

-- A row: one word of a frequent itemset. Siblings, which differ in their last item, make the next level.
walk as (
    select id, cast(parent as bigint) as parent, code, codes, count, word, bits
    from pairs
    join pair_words using (id)

    union all

    (
        with siblings as not materialized (
            select one.id as parent, other.code, one.word, one.bits & other.bits as bits
            from walk as one
            join walk as other on other.parent = one.parent and other.word = one.word
            semi join pairs on pairs.parent = one.code and pairs.code = other.code
            where other.code > one.code and {{ arguments.fits("len(one.codes) + 1") }}
        ),

        sibling_totals as (
            select
                parent,
                code,
                cast(sum(if(word >= 0, ones, 0)) as bigint) as added,
                cast(sum(if(word < 0, ones, 0)) as bigint) as seen
            from (select parent, code, word, bit_count(bits) as ones from siblings)
            group by parent, code
        ),

        sibling_counts as materialized (
            select totals.*, list_append(parents.codes, totals.code) as codes
            from sibling_totals as totals
            join (select id, any_value(codes) as codes from walk group by id) as parents
                on parents.id = totals.parent
            where added + seen > 0
        ),

        kept as (
            select row_number() over () as id, parent, code, codes, count
            from ({{ judge("sibling_counts") | indent(16) }})
        )

        select kept.id, parent, code, kept.codes, kept.count, siblings.word, siblings.bits
        from siblings
        join kept using (parent, code)
        where siblings.bits <> bitstring('0', {{ width }})
    )
),

coded_itemsets as (
    select row_number() over () as id, codes, count
    from (select codes, count from singles union select codes, count from walk)
),

found as (
    select {{ sql.sorted("list(item)") }} as items, count
    from (select id, count, unnest(codes) as code from coded_itemsets)
    join dictionary using (code)
    group by id, count
)
{%- endmacro %}

{# The last SELECT. `thresholds` is one row, with the number of baskets. #}
{% macro report(itemsets) -%}
select items, cast(len(items) as integer) as size, count, cast(count as double) / baskets as support
from {{ itemsets }}, thresholds
order by count desc, size asc, items asc
{%- endmacro %}
