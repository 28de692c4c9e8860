{# Takes `reader`, which is rules or measure, and its arguments.
   One row: why the model cannot answer that, or NULL. #}
{% import "readers/dialect.sql" as dialect %}
{% import "readers/fragments.sql" as reading %}
{% macro listed(list) %}coalesce(nullif({{ dialect.joined(list) }}, ''), 'none'){% endmacro %}
{% set dimensions = dialect.stored_texts("settings.dimensions") %}
select cast(case
{% if reader == "rules" %}
{% set column = "split_part(" ~ reading.text("known.item") ~ ", '=', 1)" %}
    when {{ target }} is not null and not exists (
        select 1 from {{ model.dictionary }} as known where {{ reading.is_from("known.item", target) }}
    ) then 'target must be a categorical or group column of the model, and ' || {{ target }} || ' is not. Its columns: ' || (
        select {{ listed(sql.collect_by("found.title", "found.title")) }}
        from (select distinct {{ column }} as title from {{ model.dictionary }} as known where {{ column }} <> {{ reading.text("known.item") }}) as found
    ) || '. For single items, pass consequent_any.'
{% else %}
{% macro is_given(items) %}{{ "coalesce(" ~ sql.length(items) ~ " > 0, false)" if items else "false" }}{% endmacro %}
    when {{ is_given(antecedent) }} <> {{ is_given(consequent) }} or {{ is_given(antecedent) }} = ({{ rules.is_given if rules else "false" }})
        then 'Pass both antecedent and consequent, or else rules: a table with those two list columns.'
{% if per %}
    when {{ per }} is null or {{ dialect.has(dimensions, per) }} then null
    when {{ per }} not in ({{ periods | map("literal") | join(", ") }})
        then 'per must be a dimension of the model, or one of {{ periods | join(", ") }}, and ' || {{ per }}
            || ' is not. Its dimensions: ' || {{ listed(dimensions) }} || '. Pass dimensions to maintain() to add one.'
    when coalesce({{ dialect.stored_text("settings.has_dates") }}, '') <> 'true'
        then 'The model has no dates, so it cannot be measured per ' || {{ per }} || '. Pass a column of dates to maintain() as event_time.'
{% endif %}
{% endif %}
end as {{ sql.text() }}) as message
from {{ model.state }} as state
