{# Takes the stored baskets with a number each, and the same made anew by that number.
   A row: a basket with its old key and fingerprint, and its new items. #}
{% set joins_whole_sets = true %}
select
    {{ common.columns("history", keys) }},
{% for column in columns %}
    {{ "history" if column == "fingerprint" else "anew" }}.{{ column }}{{ "," if not loop.last else "" }}
{% endfor %}
from {{ history }} as history
join {{ anew }} as anew on anew.number = history.number
