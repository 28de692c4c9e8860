{# Takes a model, antecedent and consequent, `rules` and `per`. A row: a rule in one segment. #}
{% set joins_whole_sets = true %}
{% import "readers/dialect.sql" as dialect %}
{% import "readers/fragments.sql" as reading %}
{% import "readers/history.sql" as history %}
{% set place = history.place_of_dimension(per, periods, model) if per and model.has_dimensions else none %}
{% set segment = "coalesce(dimension, " ~ reading.text("period") ~ ")" %}
{% set by_lines = model.has_value and model.ancestors %}
with given as (
{% if rules %}
    select {{ reading.as_items("given.antecedent", model) }} as antecedent, {{ reading.as_items("given.consequent", model) }} as consequent
    from {{ rules.table }} as given
{% endif %}
{% if rules and antecedent %}
    union all
{% endif %}
{% if antecedent %}
    select {{ reading.as_items(antecedent, model) }} as antecedent, {{ reading.as_items(consequent, model) }} as consequent
{% endif %}
),

asked as (
    select distinct antecedent, consequent
    from (select {{ dialect.item_set("antecedent") }} as antecedent, {{ dialect.item_set("consequent") }} as consequent from given) as sides
    where {{ sql.length("antecedent") }} > 0 and {{ sql.length("consequent") }} > 0
),

{# A rule has three sets to count, and rules share many of them. #}
parts as (
    select parts.*, dense_rank() over (order by items asc) as id
    from (
        select asked.*, 'whole' as part, {{ dialect.item_set(dialect.concat("antecedent", "consequent")) }} as items from asked
        union all
        select asked.*, 'antecedent', antecedent from asked
        union all
        select asked.*, 'consequent', consequent from asked
    ) as parts
),

dictionary as (
    {{ history.dictionary(model) }}
),

coded as (
    {{ history.coded("(select distinct id, items from parts)") }}
),

{% if model.has_value %}
{# A side's value is summed over a basket's own items, as its groups may overlap them and each other.
   A row: such an item, with all that stand for it in a rule. #}
owned as (
{% if model.ancestors %}
    select code, {{ sql.collect("item") }} as items
    from (
        select own.code, own.item from {{ model.dictionary }} as own where {{ history.is_own("own.item", model) }}
        union all
        select own.code, above.item
        from {{ model.ancestors }} as kin
        join {{ model.dictionary }} as own on {{ sql.verbatim(reading.text("own.item")) }} = kin.item
        join {{ model.dictionary }} as above on {{ sql.verbatim(reading.text("above.item")) }} = kin.ancestor
        where {{ history.is_own("own.item", model) }}
    ) as names
    group by code
{% else %}
    select code, {{ sql.list_of("item") }} as items from dictionary
{% endif %}
),

{% endif %}

{% set segmented %}
(
        select
            baskets.items,
{% if model.has_value %}
            baskets.amounts,
            baskets.amount,
{% endif %}
            {{ sql.element("baskets.dimensions", place) if place else reading.text("null") }} as dimension,
            cast(case lower({{ "case when " ~ place ~ " is null then " ~ per ~ " end" if place else per or "''" }})
{% for period in periods %}
                when '{{ period }}' then date_trunc('{{ period }}', {{ sql.utc_time("baskets.event_time") }})
{% endfor %}
            end as date) as period
        from ({{ history.baskets(model) }}) as baskets
    )
{%- endset %}
segments as (
    select {{ segment }} as segment, count(*) as baskets
    from {{ segmented }} as baskets
    group by dimension, period
    {# Without `per` there is one, even of no baskets. #}
    union all
    select null, 0 from {{ model.state }} as state where {{ per or "null" }} is null
),

{# A basket is tested only for the sets whose rarest item it holds. #}
hits as (
    select coded.id, lines.dimension, lines.period
{% if model.has_value %}
        , lines.items, lines.amounts, lines.amount, lines.code as rarest
        , {{ sql.unnest("case when wholes.id is null then coded.codes else lines.items end" if by_lines else "coded.codes") }} as code
{% else %}
        , lines.code
{% endif %}
    from (select baskets.*, {{ sql.unnest("baskets.items") }} as code from {{ segmented }} as baskets) as lines
    join coded on {{ sql.element("coded.codes", 1) }} = lines.code
{% if by_lines %}
    left join (select distinct id from parts where part = 'whole') as wholes on wholes.id = coded.id
{% endif %}
    where {{ sql.length("coded.codes") }} = 1 or {{ dialect.has_few("lines.items", "coded.codes") }}
),

{# With a value, a set has a row for each of its items, and `by_lines` for the others in its baskets.
   That of its rarest item has its count, which none exceeds, and its basket_value. #}
counted as (
    select
        id, code, {{ segment }} as segment, count(*) as count,
        {{ "sum(" ~ sql.matching("amounts", "items", "code") ~ ")" if model.has_value else reading.real("null") }} as item_value,
        {{ "sum(case when code = rarest then amount end)" if model.has_value else reading.real("null") }} as basket_value
    from hits
    group by id, code, dimension, period
),

{# Brought together by grouping, as a join would lose the segment NULL. #}
figures as (
    select
        parts.antecedent, parts.consequent, parts.part, counted.segment, counted.count,
        {{ "owned.items" if model.has_value else "parts.items" }}, counted.item_value, counted.basket_value
    from counted
    join parts on parts.id = counted.id
{% if model.has_value %}
    left join owned on owned.code = counted.code
{% endif %}
    union all
    select asked.antecedent, asked.consequent, 'segment', segments.segment, segments.baskets, null, null, null
    from asked
    cross join segments
),

totals as (
    select
        antecedent, consequent, {{ sql.as_item("segment") }} as segment,
{% for part, column in {"segment": "baskets", "whole": "count", "antecedent": "antecedent_count", "consequent": "consequent_count"}.items() %}
        max(case when part = '{{ part }}' then count else 0 end) as {{ column }},
{% endfor %}
{% for side in ["antecedent", "consequent"] %}
        sum(case when part = 'whole' and {{ dialect.has_any(side, "items") }} then item_value end) as {{ side }}_value,
{% endfor %}
        max(case when part = 'whole' then basket_value end) as basket_value
    from figures
    group by antecedent, consequent, figures.segment
)

select
    antecedent, consequent, segment, baskets, count,
    case when baskets > 0 then {{ reading.real("count") }} / baskets end as support,
    case when antecedent_count > 0 then {{ reading.confidence("totals") }} end as confidence,
    case when antecedent_count > 0 and consequent_count > 0 then {{ reading.lift("totals") }} end as lift,
{% for column in ["antecedent_value", "consequent_value", "basket_value"] %}
    coalesce({{ column }}, zero) as {{ column }}{{ "," if not loop.last else "" }}
{% endfor %}
from totals
cross join (
    select case when {{ dialect.stored_text("holdings.amount_type") }} is not null then 0 end as zero from {{ model.state }} as state
) as state
order by antecedent asc, consequent asc, segment asc nulls last
