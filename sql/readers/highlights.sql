{# Takes a model and top. A row: a rule that is worth reading. docs/questions.md states the method. #}
{% set joins_whole_sets = true %}
{% import "readers/dialect.sql" as dialect %}
{% import "readers/factorial.sql" as factorial %}
{% import "readers/fragments.sql" as reading %}
{% import "readers/history.sql" as history %}
{% set false_alarms, most_per_item = 0.05, 3 %}
{% set max_consequent, min_lift, non_redundant, chosen = 1, [1, 1], "true", "varied" %}
{% set best_first = "excess desc, antecedent_count asc, antecedent asc, consequent asc" %}
{# How far a rule's count is beyond luck, if a basket with its antecedent has this chance of the
   consequent: -ln of Chernoff's bound on the p-value. #}
{% macro evidence(rule, chance) -%}
{% set hits, misses = rule ~ ".count", "(" ~ rule ~ ".antecedent_count - " ~ rule ~ ".count)" %}
case when {{ reading.confidence(rule) }} <= {{ chance }} then 0 else
        {{ hits }} * ln({{ reading.confidence(rule) }} / ({{ chance }}))
        + {{ misses }} * ln(greatest({{ misses }}, 1) / ({{ rule }}.antecedent_count * (1 - {{ chance }})))
    end
{%- endmacro %}
{% macro beats(rule, chance) %}({{ evidence(rule, chance) }} >= {{ rule }}.surprise){% endmacro %}
with {% include "readers/wanted_rules.sql" %},

basket_sizes as (
    select {{ reading.real("size") }} as size, count(*) as baskets
    from (select {{ sql.length("baskets.items") }} as size from ({{ history.baskets(model) }}) as baskets) as sized
    group by size
),

{# Large baskets bring any items together. `lift` is what that alone gives a rule of each size. #}
rule_sizes as (
    select
        sizes.size,
        {{ reading.real("(select count(*) from frequent where frequent.size = 1)") }} as choices,
        sum(baskets * power(basket_sizes.size, sizes.size)) / sum(baskets * power(basket_sizes.size, sizes.size - 1))
            / (sum(baskets * basket_sizes.size) / sum(baskets)) as lift
    from (select distinct masks.size from masks) as sizes
    cross join basket_sizes
    group by sizes.size
),

{# Each size has half the false alarms of the one before, shared by all the rules that the frequent
   items could form: those that are frequent were picked for their counts. #}
standards as (
    select
        size,
        lift,
        ln(size * power(2, size - 1) / {{ false_alarms }}) + {{ factorial.logarithm("choices") }}
            - {{ factorial.logarithm(reading.real("size")) }} - {{ factorial.logarithm("(choices - size)") }} as surprise
    from rule_sizes
),

judged as (
    select wanted.*, standards.surprise, standards.lift * wanted.consequent_count / wanted.baskets as chance
    from wanted
    join standards on standards.size = wanted.size
),

significant as (
    select judged.*, {{ reading.product(["count", "baskets"]) }} - {{ reading.product(["antecedent_count", "consequent_count"]) }} as excess
    from judged
    where {{ beats("judged", "judged.chance") }}
),

{# A rule that owes its count to a shorter one says nothing new. From here on each CTE is read once,
   as Spark would work it out again for every use. #}
compared as (
    select
        longer.*,
        row_number() over (partition by longer.id, longer.mask order by longer.left_out asc) as nth,
        max(case when shorter.id is null then 0 when not {{ beats("longer", reading.confidence("shorter")) }} then 1 else 0 end)
            over (partition by longer.id, longer.mask) as is_padded
    from (select significant.*, {{ sql.unnest("significant.antecedent") }} as left_out from significant) as longer
    left join strong as shorter
        on shorter.consequent_id = longer.consequent_id and shorter.antecedent = {{ sql.list_without("longer.antecedent", "longer.left_out") }}
),

readings as (
    select compared.*, row_number() over (partition by id order by {{ best_first }}) as choice
{% if model.ancestors %}
        , max({{ evidence("compared", "compared.chance") }}) over (partition by id) as evidence
{% endif %}
    from compared
    where nth = 1 and is_padded = 0
),

links as (
{% if model.ancestors %}
{% include "readers/one_level.sql" %}

{% else %}
    select readings.* from readings where choice = 1
{% endif %}
),

ranked as (
    select links.*, row_number() over (order by {{ best_first }}) as place
    from links
),

mentions as (
    select members.*, row_number() over (partition by item order by place asc) as mention
    from (select ranked.*, {{ sql.unnest(dialect.concat("antecedent", "consequent")) }} as item from ranked) as members
),

varied as (
    select antecedent, consequent, count, baskets, antecedent_count, consequent_count
    from mentions
    group by place, antecedent, consequent, count, baskets, antecedent_count, consequent_count
    having max(mention) <= {{ most_per_item }}
    order by place asc
    {{ reading.first_rows(top) }}
),

{% include "readers/rule_measures.sql" %}


select measured.*
from measured
order by extra_baskets desc, antecedent_support asc, antecedent asc, consequent asc
