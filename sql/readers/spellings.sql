{# Takes a model, its labels or none, and a limit. A row: one of its commonest items, as text, and
   its label. #}
{% set joins_whole_sets = true %}
{% set text = "cast(known.item as " ~ sql.text() ~ ")" %}
select {{ text }} as item, {{ "names.label" if labels else "null" }} as label
from {{ model.dictionary }} as known
{% if labels %}
left join {{ labels }} as names on names.item = {{ text }}
{% endif %}
order by known.count desc, known.code asc
limit {{ most }}
