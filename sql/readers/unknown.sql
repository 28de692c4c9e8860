{# Takes a model and a list of text. A row: one that is no item of the model. #}
{% set joins_whole_sets = true %}
select asked.text
from (select {{ sql.unnest(items) }} as text) as asked
left join {{ model.dictionary }} as known on known.item = cast(asked.text as {{ model.item_type }})
where known.item is null
order by asked.text asc
