{# Takes stored baskets whose keys mean nothing, and new key types. A row: a basket with NULL keys. #}
select
{% for key, type in key_types.items() %}
    cast(null as {{ type }}) as {{ key }},
{% endfor %}
    {{ columns | join(", ") }}
from {{ history }} as history
