{# How measure, related and baskets count in the stored baskets: items become codes, the rarest
   first, and a basket is tested for those. #}
{% import "readers/dialect.sql" as dialect %}
{% import "readers/fragments.sql" as reading %}

{% macro setting(expression, model) %}(select {{ expression }} from {{ model.state }} as state){% endmacro %}

{# Where the dimension that `per` names stands among the model's, or NULL. Its case counts only where
   two dimensions, or a dimension and a period, differ in nothing else. #}
{% macro place_of_dimension(per, periods, model) -%}
{% set dimensions = dialect.stored_texts("settings.dimensions") %}
(
    select coalesce(
        max(case when title = {{ per }} then place end),
        case when count(*) = 1 then max(case when not (has_dates and {{ per }} in ({{ periods | map("literal") | join(", ") }})) then place end) end
    )
    from (
        select title, has_dates, {{ dialect.place_of("titles", "title") }} as place
        from (
            select {{ dimensions }} as titles, {{ has_dates() }} as has_dates, {{ sql.unnest(dimensions) }} as title
            from {{ model.state }} as state
        ) as listed
    ) as placed
    where lower(title) = lower({{ per }})
)
{%- endmacro %}

{% macro has_dates() %}(coalesce({{ dialect.stored_text("settings.has_dates") }}, '') = 'true'){% endmacro %}

{# The baskets that the model counts. Others are stored too. #}
{% macro baskets(model) -%}
select stored.* from {{ model.baskets }} as stored
{%- if model.has_window %}
{% set cutoff = setting("cast(" ~ dialect.stored_text("holdings.cutoff") ~ " as bigint)", model) %}

    where coalesce(stored.event_time > {{ cutoff }}, {{ cutoff }} is null)
{%- endif %}
{%- endmacro %}

{# The items, with their codes and counts. Stored baskets also hold those that are excluded. #}
{% macro dictionary(model) -%}
{% set one = sql.list_of("stored.item") %}
select stored.code, stored.item, stored.count, state.baskets
    from {{ model.dictionary }} as stored
    cross join (select state.baskets, {{ dialect.stored_texts("settings.exclude") }} as excluded from {{ model.state }} as state) as state
    where {{ reading.holds_none(one, "state.excluded", model) }}
{%- endmacro %}

{# Whether an item of the dictionary is no group. #}
{% macro is_own(item, model) -%}
{{ sql.verbatim(reading.text(item)) ~ " not in (select tops.ancestor from " ~ model.ancestors ~ " as tops)" if model.ancestors else "true" }}
{%- endmacro %}

{# Takes a table (id, items), after the CTE `dictionary`. A row: an id with its codes. An item that
   is not known gets a code that no basket has. #}
{% macro coded(sets) -%}
select members.id, {{ sql.collect_by("coalesce(dictionary.code, -1)", "coalesce(dictionary.count, 0)") }} as codes
    from (select sets.id, {{ sql.unnest("sets.items") }} as item from {{ sets }} as sets) as members
    left join dictionary on dictionary.item = members.item
    group by members.id
{%- endmacro %}

{# The codes of one list of text. NULL if it is empty. #}
{% macro codes(asked, model) -%}
(select coded.codes from (
    {{ coded("(select 1 as id, " ~ dialect.item_set(reading.as_items(asked or dialect.texts([]), model)) ~ " as items)") }}
    ) as coded)
{%- endmacro %}
