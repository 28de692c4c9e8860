{# Takes the CTE `crossed`. The CTEs that end in `tested`: the same rows with the p_value of Fisher's
   exact test, one-sided. They are plain expressions, so a query without p_value does not pay for it. #}
{% import "readers/dialect.sql" as dialect %}
{% import "readers/factorial.sql" as factorial %}
{# The tail that leads away from the mean is the short one. Along it, two cells rise and two fall. #}
tails as (
    select
        *,
        case when excess > 0 then both_sides else left_only + 1 end as rising_1,
        case when excess > 0 then neither else right_only + 1 end as rising_2,
        case when excess > 0 then left_only else both_sides - 1 end as falling_1,
        case when excess > 0 then right_only else greatest(neither - 1, 0) end as falling_2
    from crossed
),

first_terms as (
    select
        *,
        -{{ factorial.logarithm("(rising_1 + rising_2 + falling_1 + falling_2)") }}
    {% for margin in ["rising_1 + falling_1", "rising_1 + falling_2", "rising_2 + falling_1", "rising_2 + falling_2"] %}
        + {{ factorial.logarithm("(" ~ margin ~ ")") }}
    {% endfor %}
    {% for cell in ["rising_1", "rising_2", "falling_1", "falling_2"] %}
        - {{ factorial.logarithm(cell) }}
    {% endfor %}
        as log_first,
        {# Terms shrink at least as fast as a Poisson tail, and by at least their first ratio.
           Either bound stops where they are below 1e-12 of the first. #}
        cast(least(
            falling_1,
            falling_2,
            20 + 7.5 * sqrt(1 + least(rising_1, rising_2, falling_1, falling_2)),
            1 + 28 / greatest(1e-9, ln((rising_1 + 1) * (rising_2 + 1) / greatest(falling_1 * falling_2, 1)))
        ) as bigint) as steps
    from tails
),

tail_sums as (
    select
        *,
        case
            when log_first < -700 then 0
            else exp(log_first) * {{ dialect.running_products(
                "(falling_1 - step) * (falling_2 - step) / ((rising_1 + 1 + step) * (rising_2 + 1 + step))", "steps"
            ) }}
        end as tail
    from first_terms
),

tested as (
    select *, case when neither = 0 then 1 when excess > 0 then tail else 1 - tail end as p_value
    from tail_sums
)
