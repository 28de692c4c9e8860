{# Takes a model, and what wanted_rules.sql does. A row: a rule, with its measures. #}
{% set joins_whole_sets = true %}
{% import "readers/fragments.sql" as reading %}
{% set chosen = "wanted" %}
with {% include "readers/wanted_rules.sql" %},

{% include "readers/rule_measures.sql" %}


select {{ common.columns("measured", ["antecedent", "consequent"] + measures | list) }}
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
