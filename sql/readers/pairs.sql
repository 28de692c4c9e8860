{# Takes a Python list of pairs of lists of text. A row: one of them, as a rule.
   VALUES needs a row, so the first is empty, and no rule. #}
{% import "readers/dialect.sql" as dialect %}
select * from (values
{% for antecedent, consequent in [([], [])] + pairs %}
    ({{ dialect.texts(antecedent) }}, {{ dialect.texts(consequent) }}){{ "," if not loop.last else "" }}
{% endfor %}
) as pairs (antecedent, consequent)
