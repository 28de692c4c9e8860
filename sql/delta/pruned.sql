{# Takes lines and the stored baskets. A row: a stored basket whose first key is below every line's. #}
select {{ common.columns("history", keys) }}, history.fingerprint
from {{ history }} as history
where history.key_0 < (
    select key_0 from {{ lines }} as lines where {{ common.has_key(keys) }} order by key_0 asc limit 1
)
