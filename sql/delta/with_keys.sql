{# Takes a table, and another of distinct keys. A row: a row of the first with one of those keys. #}
select source.*
from {{ table }} as source
join {{ wanted }} as wanted on {{ common.same_key("source", "wanted", keys) }}
