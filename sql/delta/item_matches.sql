{# Takes rows of an item table, and the dictionary. One row: an item, and how many have such a row. #}
{% set item = "cast(dictionary.item as " ~ sql.text() ~ ")" %}
select min({{ item }}), count(known.item)
from {{ dictionary }} as dictionary
left join {{ known }} as known on known.item = {{ item }}
