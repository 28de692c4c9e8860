{# DuckDB has the function built in. #}
{% macro logarithm(n) %}lgamma({{ n }} + 1){% endmacro %}
