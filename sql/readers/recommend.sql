{# Takes a model, the items of one basket, min_confidence and top.
   A row: an item that is not in the basket, with the most confident rule that leads to it.
   A basket also holds the groups of its items. #}
{% set joins_whole_sets = true %}
{% import "readers/dialect.sql" as dialect %}
{% import "readers/fragments.sql" as reading %}
{% set groups -%}
(select {{ sql.collect("above.ancestor") }} from {{ model.ancestors }} as above where {{ dialect.has(items, "above.item") }})
{%- endset %}
with frequent as (
    {{ reading.frequent(model) }}
),

with_basket as (
    select frequent.*, {{ dialect.as_items(dialect.concat(items, groups) if model.ancestors else items, "frequent.items", model.item_type) }} as basket
    from frequent
),

compared as (
    select with_basket.*, {{ dialect.lacking("with_basket.items", "with_basket.basket") }} as missing
    from with_basket
),

one_short as (
    select compared.*, {{ sql.unnest("compared.missing") }} as item
    from compared
    where compared.size > 1 and {{ sql.length("compared.missing") }} = 1
),

counted as (
    select
        one_short.item, one_short.count, one_short.baskets, one_short.size,
        left_side.items as antecedent, left_side.count as antecedent_count, right_side.count as consequent_count
    from one_short
    join frequent as left_side on left_side.items = {{ sql.list_without("one_short.items", "one_short.item") }}
    join frequent as right_side on right_side.items = one_short.missing
),

ranked as (
    select
        counted.item,
        {{ reading.confidence("counted") }} as confidence,
        {{ reading.lift("counted") }} as lift,
        counted.antecedent,
        row_number() over (
            partition by counted.item
            order by {{ reading.confidence("counted") }} desc, counted.count desc, counted.size asc, counted.antecedent asc
        ) as place
    from counted
    where {{ reading.reaches(["counted.count"], ["counted.antecedent_count"], min_confidence) }}
)

select ranked.item, ranked.confidence, ranked.lift, ranked.antecedent
from ranked
where ranked.place = 1
order by ranked.confidence desc, ranked.lift desc, ranked.item asc
{{ reading.first_rows(top) }}
