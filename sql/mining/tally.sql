{# Takes one level's counts, and the stored itemsets (or none).
   A row: an itemset, which is its parent plus one item. Where `is_exact`, `old_count` and `count`
   are its counts before and after the change. Elsewhere they are upper bounds: an itemset that is
   not stored was at most at the old ceiling, and is never more common than a subset.
   `words` names the columns of packed bits, if the counts carry any. The counts are one
   `part` of `parts`, whose new ids interleave. #}
{% set joins_whole_sets = true %}
with matched as (
    select
        counts.*,
        {{ "stored.id" if stored else "cast(null as bigint)" }} as stored_id,
        coalesce(
            {{ "stored.count" if stored else "null" }},
            {{ "counts.held" if has_history else "least(counts.old_bound, " ~ old_ceiling ~ ")" }}
        ) as old_count
    from {{ counts }} as counts
    {% if stored %}
    left join (select * from {{ stored }} as itemsets where size = {{ size }}) as stored
        on stored.parent = counts.parent and stored.item = counts.item
    {% endif %}
)

select
    coalesce(stored_id, {{ last_id }} + {{ sql.serial() }} * {{ parts }} - {{ part }}) as id,
    parent,
    partner,
    item,
    stored_id is not null as is_stored,
    {{ "true" if has_history else "stored_id is not null or old_count = 0" }} as is_exact,
    old_count,
    delta,
    least(old_count + delta, parent_count, partner_count) as count,
    parent_count,
    {% for word in words %}
    {{ word }},
    {% endfor %}
    partner_count
from matched
{% if drops_hopeless %}
where stored_id is not null or old_count + delta > {{ ceiling }}
{% endif %}
