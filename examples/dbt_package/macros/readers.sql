{# Each takes the ref() of a model materialized as imsc, and the options of the stored macro of the
   same name. Each gives a SELECT. #}

{% macro itemsets(relation) %}select * from {{ imsc._call("imsc.itemsets", relation, kwargs) }}{% endmacro %}

{% macro rules(relation) %}select * from {{ imsc._call("imsc.rules", relation, kwargs) }}{% endmacro %}

{% macro changes(relation) %}select * from {{ imsc._call("imsc.changes", relation, kwargs) }}{% endmacro %}

{% macro runs(relation) %}select * from {{ imsc._call("imsc.runs", relation, kwargs) }}{% endmacro %}
