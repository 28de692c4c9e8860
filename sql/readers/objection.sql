{# Takes `reader`, which is rules or measure, and its arguments.
   One row: why the model cannot answer that, or NULL. #}
{% import "readers/dialect.sql" as dialect %}
{% import "readers/fragments.sql" as reading %}
{% import "readers/history.sql" as history %}
{% macro quoted(text) %}{{ "'" | literal }} || {{ text }} || {{ "'" | literal }}{% endmacro %}
{% macro listed(list) %}coalesce({{ quoted("nullif(" ~ dialect.joined(list, "', '") ~ ", '')") }}, 'none'){% endmacro %}
{% set dimensions = dialect.stored_texts("settings.dimensions") %}
select cast(case
{% if reader == "rules" %}
{% set item = reading.text("known.item") %}
{% set is_meant = reading.is_from("found.title", target) %}
    when {{ target }} is not null then (
        select case
            when count(case when {{ is_meant }} then 1 end) > 1
                then 'target ' || {{ quoted(target) }} || ' fits the items of more than one column.'
            when count(case when {{ is_meant }} and length(found.title) = length({{ target }}) then 1 end) = 0
                then 'target must be a categorical or group column of the model, and ' || {{ quoted(target) }} || ' is not.'
        end || ' Its columns: ' || {{ listed(sql.collect_by("found.title", "found.title")) }} || '. For single items, pass consequent_any.'
        from (
            {# A column's name may hold an = too. Items that came as column=value have only their text to tell by. #}
            select distinct coalesce(declared.title, split_part({{ item }}, '=', 1)) as title
            from {{ model.dictionary }} as known
            left join (
{% for setting in ["found_columns", "groups"] %}
                {{ "union all " if not loop.first else "" }}select {{ sql.unnest(dialect.stored_texts("settings." ~ setting)) }} as title from {{ model.state }} as state
{% endfor %}
            ) as declared on left({{ item }} || '=', length(declared.title) + 1) = declared.title || '='
            where declared.title is not null or split_part({{ item }}, '=', 1) <> {{ item }}
        ) as found
    )
{% else %}
{% macro is_given(items) %}{{ "coalesce(" ~ sql.length(items) ~ " > 0, false)" if items else "false" }}{% endmacro %}
    when {{ is_given(antecedent) }} <> {{ is_given(consequent) }} or {{ is_given(antecedent) }} = ({{ rules.is_given if rules else "false" }})
        then 'Pass both antecedent and consequent, or else rules: a table with those two list columns.'
{% if per %}
    when {{ per }} is null or {{ history.place_of_dimension(per, periods, model) }} is not null then null
    when lower({{ per }}) not in ({{ periods | map("literal") | join(", ") }})
        then 'per must be a dimension of the model, or one of {{ periods | join(", ") }}, and ' || {{ quoted(per) }}
            || ' is not. Its dimensions: ' || {{ listed(dimensions) }} || '. Pass dimensions to maintain() to add one.'
    when not {{ history.has_dates() }}
        then 'The model has no dates, so it cannot be measured per ' || {{ per }} || '. Pass a column of dates to maintain() as event_time.'
{% endif %}
{% endif %}
end as {{ sql.text() }}) as message
from {{ model.state }} as state
