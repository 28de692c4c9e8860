{# Takes lines and the item dictionary (or none). A row: an item that it lacks, with a new code.
   Rarer items get higher codes, and itemsets grow from their highest code down. #}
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
