{# The members of a sorted list that follow one of them. #}
{% macro after(list, member) %}{{ list }}[array_position({{ list }}, {{ member }}) + 1:]{% endmacro %}
