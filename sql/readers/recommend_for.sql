{# Takes a model, carts, min_confidence and top. A row: a cart's other columns, and a row of
   recommend.sql for its items. #}
{% set joins_whole_sets = true %}
{% import "readers/dialect.sql" as dialect %}
{% import "readers/fragments.sql" as reading %}
{% set max_consequent = 1 %}
with imsc_carts as (
    select cart.*, {{ sql.serial() }} as imsc_cart from {{ carts.table }} as cart
),

{% include "readers/wanted_rules.sql" %},

{# Of the rules that lead to an item, a cart gets the one with the lowest `choice`. #}
ranked as (
    select
        wanted.antecedent,
        {{ sql.element("wanted.consequent", 1) }} as item,
        {{ reading.confidence("wanted") }} as confidence,
        {{ reading.lift("wanted") }} as lift,
        row_number() over (
            order by {{ reading.confidence("wanted") }} desc, wanted.count desc, wanted.size asc, wanted.antecedent asc, wanted.consequent asc
        ) as choice
    from wanted
),

triggers as (
    select members.choice, members.item, {{ sql.collect_by("members.member", "singles.count") }} as rarest_first
    from (select ranked.choice, ranked.item, {{ sql.unnest("ranked.antecedent") }} as member from ranked) as members
    join {{ model.dictionary }} as singles on singles.item = members.member
    group by members.choice, members.item
),

given as (
    select cart.imsc_cart as id, {{ reading.as_items("cart.items", model) }} as items from imsc_carts as cart
),

{% if model.ancestors %}
with_groups as (
    select given.id, {{ dialect.concat("given.items", "coalesce(" ~ reading.as_items("added.items", model) ~ ", " ~ dialect.empty_list() ~ ")") }} as items
    from given
    left join (
        select lines.id, {{ sql.collect("above.ancestor") }} as items
        from (select given.id, {{ sql.unnest("given.items") }} as item from given) as lines
        join {{ model.ancestors }} as above on above.item = {{ reading.text("lines.item") }}
        group by lines.id
    ) as added on added.id = given.id
),

{% endif %}
{# A cart is tested only for the rules whose rarest item it holds. #}
best as (
    select lines.id, min(triggers.choice) as choice
    from (select cart.*, {{ sql.unnest("cart.items") }} as member from {{ "with_groups" if model.ancestors else "given" }} as cart) as lines
    join triggers on {{ sql.element("triggers.rarest_first", 1) }} = lines.member
    where {{ dialect.has_few("lines.items", "triggers.rarest_first") }} and {{ dialect.has("lines.items", "triggers.item") }} is not true
    group by lines.id, triggers.item
),

{# One number sorts faster than three values. #}
shown as (
    select ranked.*, row_number() over (order by confidence desc, lift desc, item asc, choice asc) as place
    from ranked
),

advice as (
    select best.id, shown.place
{% if top %}
        , row_number() over (partition by best.id order by shown.place asc) as nth
{% endif %}
    from best
    join shown on shown.choice = best.choice
)

select {% for column in carts.columns %}{{ column }}, {% endfor %}shown.item, shown.confidence, shown.lift, shown.antecedent
from advice
join imsc_carts as cart on cart.imsc_cart = advice.id
join shown on shown.place = advice.place
where {{ reading.at_most("advice.nth", top) }}
order by {% for column in carts.order %}{{ column }} asc nulls last, {% endfor %}advice.id asc, advice.place asc
