{# Takes all lines of a source, and the stored baskets.
   A row: the key of a basket whose lines no longer hash as they did, or that only one side has. #}
with fingerprints as (
    select {{ keys | join(", ") }}, sum({{ sql.row_hash(hashed) }}) as fingerprint
    from {{ lines }} as lines
    where {{ common.has_key(keys) }}
    group by {{ keys | join(", ") }}
)

select
{% for key in keys %}
    coalesce(fingerprints.{{ key }}, held.{{ key }}) as {{ key }},
{% endfor %}
    fingerprints.key_0 is null as is_gone
from fingerprints
full join {{ held }} as held on {{ common.same_key("held", "fingerprints", keys) }}
where fingerprints.fingerprint is distinct from held.fingerprint or fingerprints.key_0 is null
