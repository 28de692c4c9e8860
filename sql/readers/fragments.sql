{# What several readers share.

   Every reader takes `model`, which has the model's tables and its item_type. Its other arguments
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

{% macro holds(items, asked, model) -%}
{% if asked %}
coalesce({{ dialect.has_all(items, dialect.as_items(asked, items, model.item_type)) }}, true)
{%- else %}
true
{%- endif %}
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

{% macro real(value) %}cast({{ value }} as {{ sql.double() }}){% endmacro %}

{# These two take the name of a table with count, antecedent_count, consequent_count and baskets. #}
{% macro confidence(rule) %}{{ real(rule ~ ".count") }} / {{ rule }}.antecedent_count{% endmacro %}
{% macro lift(rule) -%}
{{ real(rule ~ ".count") }} * {{ rule }}.baskets / ({{ real(rule ~ ".antecedent_count") }} * {{ rule }}.consequent_count)
{%- endmacro %}

{% macro first_rows(top) %}{{ "limit " ~ top if top else "" }}{% endmacro %}
