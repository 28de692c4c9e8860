{# Takes a list of text and the type of a model's items. A row: a text that is no such item. #}
select asked.text
from (select {{ sql.unnest(items) }} as text) as asked
where {{ sql.try_cast("asked.text", item_type) }} is null
