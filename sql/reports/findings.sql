{# What the report adds to the highlights. #}

{# Takes the stored baskets, and the window's cutoff if there is one. One row: their first and last time. #}
{% macro period() %}
select min(event_time), max(event_time)
from {{ baskets }} as baskets
{% if cutoff is not none %}
where event_time > {{ cutoff }}
{% endif %}
{% endmacro %}

{# Takes `measured`: some rules in each segment, and each antecedent as its own consequent, which
   counts its baskets. A row: a rule in a segment where those are at least `least`. #}
{% macro segments() %}
select antecedent, consequent, segment, count, antecedent_count
from (
    select measured.*, max(count) over (partition by antecedent, segment) as antecedent_count
    from {{ measured }} as measured
) as counted
where antecedent <> consequent and segment is not null and antecedent_count >= {{ least }}
order by segment asc
{% endmacro %}

{# Takes the model's labels, and a Python list of items as text. A row: one that has a label. #}
{% macro labels_of() %}
select item, label from {{ labels }} as labels where item in ({{ items | map("literal") | join(", ") }})
{% endmacro %}
