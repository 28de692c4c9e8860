{# Takes a model and the arguments of rules(). With `refusal`, a condition on workload.candidates
   that raises, nothing is split until that has passed. A row: a rule, with its measures. #}
{% set joins_whole_sets = true %}
{% import "readers/dialect.sql" as dialect %}
{% import "readers/fragments.sql" as reading %}
{% macro beaten(rules, condition) -%}
select specific.id, specific.mask
    from (
        select whole.*, {{ dialect.picked("whole.antecedent", "masks.mask") }} as part
        from {{ rules }} as whole
        join masks on masks.size = whole.antecedent_size and {{ condition }}
        where {{ non_redundant }}
    ) as specific
    join {{ rules }} as general on general.consequent_id = specific.consequent_id and general.antecedent = specific.part
    where {{ reading.reaches(["general.count"], ["general.antecedent_count"], ["specific.count", "specific.antecedent_count"]) }}
{%- endmacro %}
{% macro without(rules, beaten) -%}
select kept.*
    from {{ rules }} as kept
    where not exists (select 1 from {{ beaten }} as beaten where beaten.id = kept.id and beaten.mask = kept.mask)
{%- endmacro %}
with {% include "readers/splits.sql" %},

candidates as (
    select
        to_split.id, splits.mask, to_split.count, to_split.baskets,
        {{ dialect.picked("to_split.items", "~splits.mask") }} as antecedent,
        {{ dialect.picked("to_split.items", "splits.mask") }} as consequent
    from to_split
    join splits on splits.size = to_split.size
    {% if refusal %}
    where (select {{ refusal }} from workload)
    {% endif %}
),

counted as (
    select
        candidates.*,
        left_side.size as antecedent_size, left_side.count as antecedent_count,
        right_side.id as consequent_id, right_side.count as consequent_count
    from candidates
    join frequent as left_side on left_side.items = candidates.antecedent
    join frequent as right_side on right_side.items = candidates.consequent
    where {{ reading.holds("candidates.consequent", consequent, model) }}
),

strong as (
    select counted.*
    from counted
    where {{ reading.reaches(["counted.count"], ["counted.antecedent_count"], min_confidence) }}
        and {{ reading.reaches(["counted.count", "counted.baskets"], ["counted.antecedent_count", "counted.consequent_count"], min_lift) }}
),

{% if non_redundant %}
{# A rule that makes another redundant has at least its confidence and lift, so it is strong too.
   Leaving out one item finds most of them. Only the few rules that remain try every subset. #}
beaten_closely as (
    {{ beaten("strong", dialect.ones("masks.mask") ~ " = masks.size - 1") }}
),

contenders as (
    {{ without("strong", "beaten_closely") }}
),

beaten_from_afar as (
    {{ beaten("contenders", dialect.ones("masks.mask") ~ " < masks.size - 1") }}
),

unbeaten as (
    {{ without("contenders", "beaten_from_afar") }}
),

{% endif %}
{# A rule's two-by-two table: the baskets with both sides, with one, and with neither. #}
cells as (
    select
        chosen.*,
        {{ reading.real("count") }} as both_sides,
        {{ reading.real("antecedent_count - count") }} as left_only,
        {{ reading.real("consequent_count - count") }} as right_only,
        {{ reading.real("baskets - antecedent_count - consequent_count + count") }} as neither
    from {{ "unbeaten" if non_redundant else "strong" }} as chosen
    where {{ reading.holds("chosen.antecedent", antecedent, model) }}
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
        p_value
    from tested
)

select measured.*
from measured
{% if max_p_value %}
{# The margin is for rounding alone: a p of exactly 1/20 passes 0.05. #}
where {{ max_p_value }} is null or measured.p_value <= {{ max_p_value }} * (1 + 1e-9)
{% endif %}
order by
    case {{ order_by }}
    {% for measure in measures %}
        when '{{ measure }}' then {{ "-" if measure == "p_value" else "" }}measured.{{ measure }}
    {% endfor %}
    end desc,
    measured.confidence desc, measured.count desc, measured.antecedent asc, measured.consequent asc
{{ reading.first_rows(top) }}
