{# ln(n!) of a whole number that comes as a double: exact while it is small, then Stirling's series. #}
{% macro logarithm(n) -%}
{% set small = namespace(factorial=1) %}
case {{ n }} when 0 then 0
{% for known in range(1, 12) %}
{% set small.factorial = small.factorial * known %}
    when {{ known }} then ln(cast({{ small.factorial }} as {{ sql.double() }}))
{% endfor %}
    else {{ n }} * ln({{ n }}) - {{ n }} + ln(2 * pi() * {{ n }}) / 2
        + (1 - (1 - 2 / (7 * {{ n }} * {{ n }})) / (30 * {{ n }} * {{ n }})) / (12 * {{ n }})
end
{%- endmacro %}
