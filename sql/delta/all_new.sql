{# Takes baskets, none of which is stored. A row: one of them, as a row of touched.sql. #}
select
    *,
    cast(null as {{ sql.list_type("integer") }}) as old_items,
    cast(null as bigint) as old_time
from {{ incoming }} as incoming
