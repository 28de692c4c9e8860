{# Takes a model, contains, without and top. A row: a basket, with its key and its own items. #}
{% set joins_whole_sets = true %}
{% import "readers/dialect.sql" as dialect %}
{% import "readers/fragments.sql" as reading %}
{% import "readers/history.sql" as history %}
{% set by_key %}{% for key in model.key_columns %}{{ key }} asc nulls last, {% endfor %}{% endset %}
with dictionary as (
    {{ history.dictionary(model) }}
),

asked as (
    select {{ history.codes(contains, model) }} as wanted, {{ history.codes(without, model) }} as unwanted
),

found as (
    select first_found.*, {{ sql.serial() }} as id
    from (
        select baskets.*
        from ({{ history.baskets(model) }}) as baskets
        cross join asked
        where (asked.wanted is null or {{ dialect.has_few("baskets.items", "asked.wanted") }})
            and (asked.unwanted is null or not {{ dialect.has_any("baskets.items", "asked.unwanted") }})
{% if top %}
        order by {{ by_key }}baskets.items asc
        {{ reading.first_rows(top) }}
{% endif %}
    ) as first_found
),

decoded as (
    select lines.id, {{ sql.collect_by("dictionary.item", "dictionary.item") }} as items
    from (select found.id, {{ sql.unnest("found.items") }} as code from found) as lines
    join dictionary on dictionary.code = lines.code
    where {{ history.is_own("dictionary.item", model) }}
    group by lines.id
)

select {{ model.shown_key }}, coalesce(decoded.items, {{ dialect.empty_list() }}) as items
from found
left join decoded on decoded.id = found.id
order by {{ by_key }}decoded.items asc nulls first
