{# Takes `chosen`, the name of a CTE of rules with their counts. The CTEs that end in `measured`:
   the same rules with their measures. #}
{% import "readers/fragments.sql" as reading %}
{# A rule's two-by-two table: the baskets with both sides, with one, and with neither. #}
cells as (
    select
        chosen.*,
        {{ reading.real("count") }} as both_sides,
        {{ reading.real("antecedent_count - count") }} as left_only,
        {{ reading.real("consequent_count - count") }} as right_only,
        {{ reading.real("baskets - antecedent_count - consequent_count + count") }} as neither
    from {{ chosen }} as chosen
),

{# `excess` is the count above what chance would give, times the number of baskets. #}
crossed as (
    select cells.*, both_sides * neither - left_only * right_only as excess
    from cells
),

{% include "readers/fisher.sql" %},

measured as (
    select
        tested.antecedent,
        tested.consequent,
        count,
        both_sides / baskets as support,
        {{ reading.confidence("tested") }} as confidence,
        {{ reading.lift("tested") }} as lift,
        {{ reading.real("antecedent_count") }} / baskets as antecedent_support,
        {{ reading.real("consequent_count") }} / baskets as consequent_support,
        excess / baskets / baskets as leverage,
        case
            when left_only = 0 then {{ reading.real("'Infinity'") }}
            else (left_only + neither) * antecedent_count / (left_only * baskets)
        end as conviction,
        case
            when excess = 0 then 0
            else excess / greatest(
                both_sides * (right_only + neither), right_only * antecedent_count
            )
        end as zhangs_metric,
        both_sides / (antecedent_count + right_only) as jaccard,
        case
            when excess = 0 then 0
            else excess / ((left_only + neither) * antecedent_count)
        end as certainty,
        both_sides * (antecedent_count + consequent_count)
            / (2 * {{ reading.real("antecedent_count") }} * consequent_count) as kulczynski,
        p_value,
        excess / baskets as extra_baskets
    from tested
)
