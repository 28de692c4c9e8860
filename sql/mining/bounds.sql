{# Takes the items with their new counts, the recounted itemsets and the counts in the delta (or
   none), and the one ceiling of all anchors (or none, if each has its own).
   A row: an item as an anchor, after the delta is counted. No itemset of its family that is
   unstored, or stored but not extended, has a count above `bound`. #}
{% set joins_whole_sets = true %}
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
