{# Takes an item table, its columns, and the items' type if its key has another.
   A row: an item, its label and its groups, all as text. #}
{% macro text(value) %}{{ sql.as_item(sql.verbatim("cast(" ~ value ~ " as " ~ sql.text() ~ ")")) }}{% endmacro %}
{% set item = "source." ~ key.name | name %}
{% set item = sql.try_cast(item, item_type) if item_type else item %}
select
    {{ text(item) }} as item,
{% for group in groups %}
    {{ text((group.name ~ "=") | literal ~ " || nullif(" ~ text("source." ~ group.name | name) ~ ", '')") }} as group_{{ loop.index0 }},
{% endfor %}
    nullif({{ text("source." ~ label.name | name if label else "null") }}, '') as label
from {{ table }} as source
where {{ item }} is not null
