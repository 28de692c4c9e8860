{# Takes the rows of an item table, and their group columns, finest first.
   A row: an item or a group, and a group above it. #}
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
