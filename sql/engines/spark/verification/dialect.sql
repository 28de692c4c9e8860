{# The members of a sorted list that follow one of them. #}
{% macro after(list, member) %}filter({{ list }}, other -> other > {{ member }}){% endmacro %}
