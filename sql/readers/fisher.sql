{# Fisher's exact test, one-sided: the chance of at least so many baskets with both sides.
   It is made of plain expressions, so a query that leaves out p_value does not pay for it. #}
{% import "readers/dialect.sql" as dialect %}

{# ln(n!) - (n ln n - n). The large terms are taken apart, where they cancel without loss. #}
{% macro remainder(n) -%}
case when {{ n }} < 12 then {{ dialect.log_factorial(n) }} - {{ n }} * ln(greatest({{ n }}, 1)) + {{ n }}
            else ln(2 * pi() * {{ n }}) / 2 + (1 - (1 - 2 / (7 * {{ n }} * {{ n }})) / (30 * {{ n }} * {{ n }})) / (12 * {{ n }}) end
{%- endmacro %}

{# Takes a table with the cells both_sides, left_only, right_only and neither, and their excess.
   Defines `result`, the same rows with p_value. #}
{% macro ctes(table, result) -%}
{# The tail that leads away from the mean is the short one. Along it, two cells rise and two fall. #}
tails as (
    select
        {{ table }}.*,
    {% for cell, above, below in [
        ("rising_1", "both_sides", "left_only + 1"), ("rising_2", "neither", "right_only + 1"),
        ("falling_1", "left_only", "both_sides - 1"), ("falling_2", "right_only", "neither - 1"),
    ] %}
        case when {{ table }}.excess > 0 then {{ table }}.{{ above }} else greatest({{ table }}.{{ below }}, 0) end as {{ cell }}{{ "," if not loop.last else "" }}
    {% endfor %}
    from {{ table }}
),

margins as (
    select
        tails.*,
        tails.rising_1 + tails.falling_1 as row_1, tails.rising_2 + tails.falling_2 as row_2,
        tails.rising_1 + tails.falling_2 as column_1, tails.rising_2 + tails.falling_1 as column_2,
        tails.rising_1 + tails.rising_2 + tails.falling_1 + tails.falling_2 as total
    from tails
),

first_terms as (
    select
        margins.*,
        -{{ remainder("margins.total") }}
    {% for margin in ["row_1", "row_2", "column_1", "column_2"] %}
        + {{ remainder("margins." ~ margin) }}
    {% endfor %}
    {% for cell, row, column in [("rising_1", 1, 1), ("rising_2", 2, 2), ("falling_1", 1, 2), ("falling_2", 2, 1)] %}
        - {{ remainder("margins." ~ cell) }}
        - case when margins.{{ cell }} = 0 then 0
            else margins.{{ cell }} * ln(margins.{{ cell }} * margins.total / (margins.row_{{ row }} * margins.column_{{ column }})) end
    {% endfor %}
        as log_first,
        {# Terms shrink at least as fast as a Poisson tail, and by at least their first ratio.
           Either bound stops where they are below 1e-12 of the first. #}
        cast(least(
            margins.falling_1,
            margins.falling_2,
            20 + 7.5 * sqrt(1 + least(margins.rising_1, margins.rising_2, margins.falling_1, margins.falling_2)),
            1 + 28 / greatest(1e-9, ln((margins.rising_1 + 1) * (margins.rising_2 + 1) / greatest(margins.falling_1 * margins.falling_2, 1)))
        ) as bigint) as steps
    from margins
),

tail_sums as (
    select
        first_terms.*,
        case
            when first_terms.log_first < -700 then 0
            else exp(first_terms.log_first) * {{ dialect.running_products(
                "(first_terms.falling_1 - step) * (first_terms.falling_2 - step) / ((first_terms.rising_1 + 1 + step) * (first_terms.rising_2 + 1 + step))",
                "first_terms.steps"
            ) }}
        end as tail
    from first_terms
),

{{ result }} as (
    select
        tail_sums.*,
        case
            when tail_sums.neither = 0 then 1
            when tail_sums.excess > 0 then tail_sums.tail
            else 1 - tail_sums.tail
        end as p_value
    from tail_sums
)
{%- endmacro %}
