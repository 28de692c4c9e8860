{# The items' codes and counts. #}

{# Takes lines and the item dictionary (or none). A row: an item that it lacks, with a new code.
   Rarer items get higher codes, and itemsets grow from their highest code down. #}
{% macro new_items() %}
with seen as (
    select item, count(*) as lines
    from {{ lines }} as lines
    where item is not null and {{ common.has_key(keys) }}
    group by item
)

select
    cast({{ last_code }} + row_number() over (order by lines desc, item asc) as integer) as code,
    item,
    cast(0 as bigint) as count,
    cast(null as bigint) as ceiling
from seen
{% if dictionary %}
where not exists (select 1 from {{ dictionary }} as dictionary where dictionary.item = seen.item)
{% endif %}
{% endmacro %}

{# Takes the item dictionary and the changed baskets (side, items).
   A row: an item, its count after the change, and by how much that moved. #}
{% macro item_counts() %}
with lines as (
    select side, {{ sql.unnest("items") }} as code from {{ changed }} as changed
),

moves as (
    select code, cast(sum(side) as bigint) as delta from lines group by code
)

select
    dictionary.code,
    dictionary.item,
    dictionary.ceiling,
    dictionary.count + coalesce(moves.delta, 0) as count,
    coalesce(moves.delta, 0) as delta
from {{ dictionary }} as dictionary
left join moves on moves.code = dictionary.code
{% endmacro %}
