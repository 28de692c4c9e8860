{# Takes a model and the arguments of rules(). With `refusal`, a condition on workload.candidates
   that raises, nothing is split until that has passed. The CTEs that end in `wanted`: the rules
   that pass every filter but max_p_value, with their counts. #}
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
{% macro all_but(rules, beaten) -%}
select kept.*
    from {{ rules }} as kept
    where not exists (select 1 from {{ beaten }} as beaten where beaten.id = kept.id and beaten.mask = kept.mask)
{%- endmacro %}
{% include "readers/splits.sql" %},

candidates as (
    select
        to_split.id, splits.mask, to_split.size, to_split.count, to_split.baskets,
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
        and {{ reading.holds_any("candidates.consequent", consequent_any, model) }}
        and {{ reading.holds_from("candidates.consequent", target, "right_side.size") }}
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
    {{ all_but("strong", "beaten_closely") }}
),

beaten_from_afar as (
    {{ beaten("contenders", dialect.ones("masks.mask") ~ " < masks.size - 1") }}
),

unbeaten as (
    {{ all_but("contenders", "beaten_from_afar") }}
),

{% endif %}
wanted as (
    select kept.*
    from {{ "unbeaten" if non_redundant else "strong" }} as kept
    where {{ reading.holds("kept.antecedent", antecedent, model) }}
        and {{ reading.holds_any("kept.antecedent", antecedent_any, model) }}
        and {{ reading.at_least("kept.size", min_size) }}
)
