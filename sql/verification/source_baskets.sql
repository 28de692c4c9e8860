{# Takes a source's lines. A row: a basket, with a number, its time and its items as they come. #}
select {{ sql.serial() }} as basket, max(event_time) as event_time, {{ sql.collect("item") }} as items
from {{ lines }} as lines
where {{ common.has_key(keys) }}
group by {{ keys | join(", ") }}
