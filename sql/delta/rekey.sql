{# Takes stored baskets whose keys mean nothing, and new key types. A row: a basket with NULL keys. #}
select
{% for key, type in key_types.items() %}
    cast(null as {{ type }}) as {{ key }},
{% endfor %}
    items,
    event_time,
    fingerprint
from {{ history }} as history
