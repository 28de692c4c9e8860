{# Takes the segments of a table, and rows of keys. A row: the place of a segment with such a key. #}
with stored as (
{% for segment in segments %}
    {% if not loop.first %}
    union all
    {% endif %}
    select {{ loop.index0 }} as place, {{ keys | join(", ") }} from {{ segment }}
{% endfor %}
)

select distinct place
from stored
semi join {{ rows }} as given on {{ common.same_key("given", "stored", keys) }}
