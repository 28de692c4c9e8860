{# Takes stored baskets. One row: the most items that one has, and the highest first key. #}
select coalesce(max({{ sql.length("items") }}), 0), cast({{ sql.highest(sql.as_item("key_0"), key_type) }} as {{ sql.text() }})
from {{ baskets }} as baskets
