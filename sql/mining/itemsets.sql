{# From counts to itemsets as they are stored. #}
{% set joins_whole_sets = true %}

{# Takes anchors (code, count) and the dictionary. A row: one of them as an itemset, as it is stored. #}
{% macro of_anchors() %}
select
    {{ common.family_of("anchors.code") }} as id,
    cast(0 as bigint) as parent,
    anchors.code as item,
    1 as size,
    {{ sql.list_of("dictionary.item") }} as items,
    anchors.count
from {{ anchors }} as anchors
join {{ dictionary }} as dictionary on dictionary.code = anchors.code
{% endmacro %}

{# Takes counts (parent, item, ...) that are one `part` of `parts`, whose numbers interleave.
   A row: one of them with an id, whose number within its family is above `last_number`. #}
{% macro numbered() %}
select
    {{ common.family_in("parent") }} + {{ last_number }}
        + {{ sql.serial_within(common.family_in("parent")) }} * {{ parts }} - {{ part }} as id,
    counts.*
from {{ counts }} as counts
{% endmacro %}

{# Takes one level's counts. Unless they have their `items`, also the itemsets of the level before and
   the dictionary. A row: an itemset as it is stored. Only an extended one has its items spelled out. #}
{% macro of_level() %}
{% set items = sql.list_with("parents.items", "dictionary.item") if parents else "counts.items" %}
select
    counts.id,
    counts.parent,
    counts.item,
    {{ size }} as size,
    {{ items if extend_from == store_from else "case when counts.count >= " ~ extend_from ~ " then " ~ items ~ " end" }} as items,
    counts.count
from {{ counts }} as counts
{% if parents %}
join {{ parents }} as parents on parents.id = counts.parent
join {{ dictionary }} as dictionary on dictionary.code = counts.item
{% endif %}
where counts.count >= {{ store_from }}
{% endmacro %}
