{# The ceiling and the bound of each anchor (anchors.py). #}
{% set joins_whole_sets = true %}

{# Takes the stored itemsets and their counts in the delta (or none). A row: one of them, with both counts. #}
{% macro recounted() %}
select
    stored.id, stored.parent, stored.item, stored.size, stored.items,
    {{ "coalesce(counts.count, stored.count)" if counts else "stored.count" }} as count,
    stored.count as old_count
from {{ stored }} as stored
{% if counts %}
left join {{ counts }} as counts on counts.id = stored.id
{% endif %}
{% endmacro %}

{# Takes the items with their new counts, the recounted itemsets and the counts in the delta (or
   none), and the one ceiling of all anchors (or none, if each has its own).
   A row: an item as an anchor, after the delta is counted. No itemset of its family that is
   unstored, or stored but not extended, has a count above `bound`.
   Items that are below `keep_from`, unsold and without a family may be left out. In a shop most are. #}
{% macro with_bounds() %}
with families as (
    select
        {{ common.family_in("id") }} as family,
        count(*) filter (where count >= {{ reserve.min_count }} and old_count < {{ old_min_count }}) as winners,
        count(*) filter (where count < {{ reserve.min_count }} and old_count >= {{ old_min_count }}) as losers,
        max(count) filter (where items is null) as highest_unextended,
        max(count) filter (where count < {{ reserve.keep_from }}) as highest_sunk
    from {{ itemsets }} as itemsets
    group by 1
),

anchors as (
    select
        items.*, winners, losers, highest_unextended, highest_sunk, {{ "candidates" if counts else "0 as candidates" }},
        case when family > 0 and items.count >= {{ reserve.keep_from }} then least(items.count, greatest(
            {{ "ceiling" if one_ceiling is none else one_ceiling }}{{ " + greatest(unstored.count, 0)" if counts else "" }}, highest_sunk
        )) end as new_ceiling
    from {{ items }} as items
    left join families on family = {{ common.family_of("code") }}
    {% if counts %}
    left join {{ counts }} as unstored on unstored.id = -family
    {% endif %}
    {% if one_ceiling is none %}
    where delta <> 0 or ceiling is not null or items.count >= {{ reserve.keep_from }}
    {% endif %}
)

select
    code, count, new_ceiling as ceiling,
    delta <> 0 or new_ceiling is distinct from ceiling as has_moved,
    case
        {% if exclude %}
        when not ({{ common.is_wanted("item", exclude, item_type) }}) then 0
        {% endif %}
        when new_ceiling is null then count
        else greatest(new_ceiling, highest_unextended)
    end as bound,
    winners, losers, highest_sunk, candidates
from anchors
{% endmacro %}

{# Takes the recounted itemsets and the due anchors (code). A row: an itemset that is under one of those,
   or has crossed the threshold, or has sunk, or (if asked) is frequent. #}
{% macro affected() %}
select itemsets.*, anchors.code is not null as is_due
from {{ itemsets }} as itemsets
left join {{ anchors }} as anchors on {{ common.family_of("anchors.code") }} = {{ common.family_in("itemsets.id") }}
where anchors.code is not null
    or (old_count >= {{ old_min_count }}) <> (itemsets.count >= {{ reserve.min_count }})
    or itemsets.count < {{ reserve.keep_from }}
    {% if with_frequent %}
    or itemsets.count >= {{ reserve.min_count }}
    {% endif %}
{% endmacro %}

{# Takes anchors that were just mined, the counts of their pairs (or none), the reserve of that level,
   and the count below which longer candidates were dropped. A row: an anchor and its ceiling. #}
{% macro mined_ceilings() %}
{% if pairs %}
with families as (
    select
        parent,
        max(case when count < {{ reserve.store_from }} then count else 0 end) as highest_unstored,
        sum(case when count >= {{ reserve.extend_from }} then 1 else 0 end) as extended
    from {{ pairs }} as pairs
    group by parent
)

select
    anchors.code,
    cast(case when families.extended > 1 then {{ store_from - 1 }} else coalesce(families.highest_unstored, 0) end as bigint) as ceiling
from {{ anchors }} as anchors
left join families on families.parent = {{ common.family_of("anchors.code") }}
{% else %}
select code, cast(0 as bigint) as ceiling from {{ anchors }} as anchors
{% endif %}
{% endmacro %}

{# Takes items, and the ceilings of those that were mined. A row: an item's count and ceiling. #}
{% macro with_ceilings() %}
select items.code, items.count, ceilings.ceiling
from {{ items }} as items
left join {{ ceilings }} as ceilings on ceilings.code = items.code
{% endmacro %}
