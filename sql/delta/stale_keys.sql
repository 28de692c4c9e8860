{# Takes lines and the stored baskets. A row: the key of a basket that is new, or whose lines do not
   hash as they did. If the lines are the whole source, also that of a basket which is gone. #}
with fingerprints as (
    select {{ keys | join(", ") }}, sum({{ sql.row_hash(hashed) }}) as fingerprint
    from {{ lines }} as lines
    where {{ common.has_key(keys) }}
    group by {{ keys | join(", ") }}
)

select
{% for key in keys %}
    coalesce(fingerprints.{{ key }}, history.{{ key }}) as {{ key }},
{% endfor %}
    history.key_0 is not null as is_stored
from fingerprints
{{ "full" if is_whole_source else "left" }} join {{ history }} as history on {{ common.same_key("history", "fingerprints", keys) }}
where fingerprints.fingerprint is distinct from history.fingerprint or fingerprints.key_0 is null
