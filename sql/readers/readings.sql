{# Takes a list of text and the type of a model's items. A row: a text, and the item that it is
   taken for, as text again. That is NULL if it is no such item. #}
select asked.text, cast({{ sql.try_cast("asked.text", item_type) }} as {{ sql.text() }}) as item
from (select {{ sql.unnest(items) }} as text) as asked
