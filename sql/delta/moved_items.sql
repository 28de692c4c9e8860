{# Takes the old and the new ancestors (either may be none) and the dictionary.
   A row (at most one): a known item or group that has other groups above it now. #}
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
