{# Takes the baskets of format 1. One row: what format 2 remembers of them. #}
select coalesce(max({{ sql.length("items") }}), 0), cast({{ sql.highest("key_0", key_type) }} as {{ sql.text() }})
from {{ baskets }} as baskets
