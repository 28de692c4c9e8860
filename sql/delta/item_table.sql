{# Labels and groups (item_table.py). #}

{# Takes an item table, its columns, and the items' type if its key has another.
   A row: an item, its label and its groups, all as text. #}
{% macro as_text() %}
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
{% endmacro %}

{# Takes the rows of an item table. One row: the sum of their hashes. #}
{% macro fingerprint() %}
select coalesce(sum({{ sql.row_hash(columns) }}), 0) from {{ rows }} as item_rows
{% endmacro %}

{# Takes the distinct rows of an item table. A row (at most one): an item that has several of them,
   or (true) that is called as a group is. #}
{% macro conflict() %}
select item, false as is_a_group from {{ rows }} as item_rows group by item having count(*) > 1
{% for group in groups %}
union all
select item, true from {{ rows }} as item_rows where item in (select {{ group }} from {{ rows }} as others)
{% endfor %}
order by item asc
limit 1
{% endmacro %}

{# Takes rows of an item table, and the dictionary. One row: an item, and how many have such a row. #}
{% macro matches() %}
{% set item = "cast(dictionary.item as " ~ sql.text() ~ ")" %}
select min({{ item }}), count(known.item)
from {{ dictionary }} as dictionary
left join {{ known }} as known on known.item = {{ item }}
{% endmacro %}

{# Takes the rows of an item table, and their group columns, finest first.
   A row: an item or a group, and a group above it. #}
{% macro to_ancestors() %}
{% set levels = ["item"] + groups %}
select distinct item, ancestor, is_group
from (
{% for lower in levels[:-1] %}
{% set is_first_level = loop.first %}
{% for higher in levels[loop.index:] %}
    {{ "" if is_first_level and loop.first else "union all" }}
    select {{ lower }} as item, {{ higher }} as ancestor, {{ "false" if is_first_level else "true" }} as is_group from {{ rows }} as item_rows
{% endfor %}
{% endfor %}
) as pairs
where item is not null and ancestor is not null
{% endmacro %}

{# Takes the old and the new ancestors (either may be none) and the dictionary.
   A row (at most one): a known item or group that has other groups above it now. #}
{% macro moved_items() %}
with pairs as (
{% for ancestors in [old, new] if ancestors %}
    {{ "union all" if not loop.first else "" }}
    select item, ancestor from {{ ancestors }} as ancestors
{% endfor %}
)

select item
from pairs
where item in (select item from {{ dictionary }} as dictionary)
group by item, ancestor
having count(*) = 1
limit 1
{% endmacro %}

{# Takes lines and the ancestors. A row: a line, or a copy of it for a group of its item. #}
{% macro with_groups() %}
select {{ columns | join(", ") }}, item, true as is_own from {{ lines }} as lines
union all
select {{ common.columns("lines", columns) }}, ancestors.ancestor, false
from {{ lines }} as lines
join {{ ancestors }} as ancestors on ancestors.item = lines.item and not ancestors.is_group
{% endmacro %}
