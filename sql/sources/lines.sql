{# Takes a table, its keys (name: whether to make it text), its Items, Timing and Details, and which
   of the resulting columns are text.
   A row: one item of one basket. A basket with no items gets a row with a NULL item. #}
{% import "sources/categories.sql" as categories %}
{% import "sources/cells.sql" as cells %}
{% import "sources/clocks.sql" as clocks %}
{% import "sources/printed.sql" as lists %}

{# The items of a row of `source`, in each form that Items describes. #}
{% macro value(column, as_text) -%}
{% if as_text %}cast(source.{{ column | name }} as {{ sql.text() }}){% else %}source.{{ column | name }}{% endif %}
{%- endmacro %}

{% macro single() %}{{ value(items.columns[0].name, false) }}{% endmacro %}

{% macro listed() %}{{ sql.unnest_or_null(single()) }}{% endmacro %}

{% macro split() -%}
{{ sql.unnest_or_null(cells.split(value(items.columns[0].name, true), items.separator)) }}
{%- endmacro %}

{% macro printed() -%}
{{ sql.unnest_or_null(lists.members(value(items.columns[0].name, true), items.separator, items.patterns)) }}
{%- endmacro %}

{% macro categorical() %}{{ sql.unnest(categories.of_row(items.categories, Kind)) }}{% endmacro %}

{% macro slots() -%}
{% set members %}
{% for column in items.columns %}{{ value(column.name, items.as_text) }}{{ ", " if not loop.last else "" }}{% endfor %}
{% endset %}
{{ sql.unnest(sql.list_of(members)) }}
{%- endmacro %}

{# No column is called '', so that stands for an item that is absent. #}
{% macro one_hot() -%}
{% set members %}
{% for label in items.labels %}
case when {{ is_present(items.columns[loop.index0], items.present) }} then {{ label | literal }} else '' end{{ "," if not loop.last else "" }}
{% endfor %}
{% endset %}
{{ sql.unnest_or_null(sql.list_without(sql.list_of(members), "''")) }}
{%- endmacro %}

{# NaN is above every number in SQL, but in a frame it stands for a missing value. #}
{% macro is_present(column, present) -%}
{% set kind, cell = Kind.of(column.type), value(column.name, false) %}
{% if kind == Kind.BOOLEAN %}{{ cell }}
{%- elif kind == Kind.FLOAT %}{{ cell }} > 0 and {{ cell }} <> cast('NaN' as {{ sql.double() }})
{%- elif kind.is_number %}{{ cell }} > 0
{%- elif present %}{{ value(column.name, true) }} in ({{ present | map("literal") | join(", ") }})
{%- else %}false{% endif %}
{%- endmacro %}

{% set forms = {
    "single": single, "listed": listed, "split": split, "printed": printed, "slots": slots,
    "one_hot": one_hot, "categorical": categorical
} %}

{% macro compared(column, value) %}{{ sql.verbatim(value) if column in texts else value }}{% endmacro %}
{% if items.form == "printed" %}
{% set item = lists.item("item", items.patterns) %}
{% elif items.separator %}
{% set item = "nullif(trim(item), '')" %}
{% else %}
{% set item = "cast(item as " ~ sql.text() ~ ")" if items.as_text else "item" %}
{% endif %}
with spread as (
    select
    {% for key, as_text in keys.items() %}
        {{ value(key, as_text) }} as key_{{ loop.index0 }},
    {% endfor %}
    {% if timing.mark %}
        {{ clocks.value(timing.mark) }} as mark,
    {% endif %}
        cast({{ clocks.event_time(timing.event) if timing.event else "null" }} as bigint) as event_time,
    {% for column in details.dimensions %}
        {{ sql.verbatim(value(column.name, true)) }} as dimension_{{ loop.index0 }},
    {% endfor %}
    {% if details.value %}
        {% set amount = value(details.value.name, false) %}
        cast({{ common.number_in(amount) if Kind.of(details.value.type).is_text else amount }} as {{ details.amount_type }}) as amount,
    {% endif %}
        {{ forms[items.form]() }} as item
    from {{ table }} as source
)

select
{% for key in keys %}
    {{ compared("key_" ~ loop.index0, "key_" ~ loop.index0) }} as key_{{ loop.index0 }},
{% endfor %}
{% if timing.mark %}
    mark,
{% endif %}
    event_time,
{% for column in details.dimensions %}
    dimension_{{ loop.index0 }},
{% endfor %}
{% if details.value %}
    amount,
{% endif %}
    {{ compared("item", sql.as_item(item)) }} as item
from spread
