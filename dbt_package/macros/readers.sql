{# A SELECT from any reader. Takes its name, the ref() of a model materialized as imsc, and the
   arguments of the stored macro. Like a ref(), it has no rows under --empty. #}
{% macro read(reader, relation) -%}
    {% set call = imsc._call("imsc." ~ reader, relation, kwargs, varargs) -%}
    {% if flags.EMPTY -%}
        select * from (select * from {{ call }} limit 0)
    {%- else -%}
        select * from {{ call }}
    {%- endif %}
{%- endmacro %}

{% macro itemsets(relation) %}{{ imsc.read("itemsets", relation, **kwargs) }}{% endmacro %}

{% macro rules(relation) %}{{ imsc.read("rules", relation, **kwargs) }}{% endmacro %}

{% macro changes(relation) %}{{ imsc.read("changes", relation, **kwargs) }}{% endmacro %}

{% macro runs(relation) %}{{ imsc.read("runs", relation, **kwargs) }}{% endmacro %}

{% macro highlights(relation) %}{{ imsc.read("highlights", relation, **kwargs) }}{% endmacro %}

{% macro measure(relation) %}{{ imsc.read("measure", relation, **kwargs) }}{% endmacro %}

{% macro related(relation, items) %}{{ imsc.read("related", relation, items, **kwargs) }}{% endmacro %}

{% macro baskets(relation) %}{{ imsc.read("baskets", relation, **kwargs) }}{% endmacro %}

{% macro recommend_for(relation, carts) %}{{ imsc.read("recommend_for", relation, carts, **kwargs) }}{% endmacro %}
