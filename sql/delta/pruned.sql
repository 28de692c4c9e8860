{# Takes lines and the stored baskets. A row: a stored basket whose first key is below every line's. #}
select {{ common.columns("held", keys) }}, held.fingerprint
from {{ held }} as held
where held.key_0 < (
    select key_0 from {{ lines }} as lines where {{ common.has_key(keys) }} order by key_0 asc limit 1
)
