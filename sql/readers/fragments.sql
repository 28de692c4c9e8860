{# What several readers share.

   Every reader takes `model`, which Stored in readers/queries.py describes. Its other arguments
   are SQL expressions: literals from Python, parameters in a stored routine. A threshold is a pair
   of them (numerator, denominator), and items are a list of text. An argument that is none is left
   out of the query; one that turns out NULL has no effect. A parameter hides a column of the same
   name, so such a column is always qualified. #}
{% import "readers/dialect.sql" as dialect %}

{# The reported itemsets, without the reserve. #}
{% macro frequent(model) -%}
select stored.id, stored.items, stored.size, stored.count, state.baskets
    from {{ model.itemsets }} as stored
    join {{ model.state }} as state on stored.count >= state.min_count
{%- endmacro %}

{# Whether a list of items has all, any or none of those asked for. #}
{% macro holds(items, asked, model) -%}
{{ "coalesce(" ~ dialect.has_all(items, dialect.as_items(asked, items, model.item_type)) ~ ", true)" if asked else "true" }}
{%- endmacro %}

{% macro holds_any(items, asked, model) -%}
{{ "coalesce(" ~ overlaps(items, asked, model) ~ ", true)" if asked else "true" }}
{%- endmacro %}

{% macro holds_none(items, asked, model) -%}
{{ "coalesce(not " ~ overlaps(items, asked, model) ~ ", true)" if asked else "true" }}
{%- endmacro %}

{# An empty list asks for nothing, as it does in Python. #}
{% macro overlaps(items, asked, model) -%}
case when {{ sql.length(asked) }} > 0 then {{ dialect.has_any(items, dialect.as_items(asked, items, model.item_type)) }} end
{%- endmacro %}

{% macro at_least(value, least) %}{{ "coalesce(" ~ value ~ " >= " ~ least ~ ", true)" if least else "true" }}{% endmacro %}
{% macro at_most(value, most) %}{{ "coalesce(" ~ value ~ " <= " ~ most ~ ", true)" if most else "true" }}{% endmacro %}

{# Whether an item comes from a column, named in any case: it reads column=value, or is the bare name. #}
{% macro is_from(item, column) -%}
lower({{ sql.as_item("left(" ~ text(item) ~ " || '=', length(" ~ column ~ ") + 1)") }}) = lower({{ sql.as_item(column ~ " || '='") }})
{%- endmacro %}

{# Whether at least so many of a list's items do. #}
{% macro holds_from(items, column, least) -%}
{% if column %}
({{ column }} is null or {{ sql.length(dialect.kept(items, is_from("member", column))) }} >= {{ least }})
{%- else %}
true
{%- endif %}
{%- endmacro %}

{# Any list as one of the model's items, where no column of those is at hand. #}
{% macro as_items(list, model) -%}
{{ dialect.as_items(list, "(select " ~ sql.collect("known.item") ~ " from " ~ model.dictionary ~ " as known)", model.item_type) }}
{%- endmacro %}

{% macro product(factors) -%}
{{ dialect.wide(factors[0]) }}{% for factor in factors[1:] %} * {{ factor }}{% endfor %}
{%- endmacro %}

{# Whether the product of `above` over the product of `below` reaches a threshold, in integers. #}
{% macro reaches(above, below, threshold) -%}
{% if threshold %}
coalesce({{ product(above + [threshold[1]]) }} >= {{ product(below + [threshold[0]]) }}, true)
{%- else %}
true
{%- endif %}
{%- endmacro %}

{% macro text(value) %}cast({{ value }} as {{ sql.text() }}){% endmacro %}
{% macro real(value) %}cast({{ value }} as {{ sql.double() }}){% endmacro %}

{# These two take the name of a table with count, antecedent_count, consequent_count and baskets. #}
{% macro confidence(rule) %}{{ real(rule ~ ".count") }} / {{ rule }}.antecedent_count{% endmacro %}
{% macro lift(rule) -%}
{{ real(rule ~ ".count") }} * {{ rule }}.baskets / ({{ real(rule ~ ".antecedent_count") }} * {{ rule }}.consequent_count)
{%- endmacro %}

{% macro first_rows(top) %}{{ "limit " ~ top if top else "" }}{% endmacro %}
