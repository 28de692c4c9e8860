{# Takes the items with their new counts, the recounted itemsets and the counts in the delta (or
   none), and the one ceiling of all anchors (or none, if each has its own).
   A row: an item as an anchor, after the delta is counted. No itemset of its family that is
   unstored, or stored but not extended, has a count above `bound`. #}
{% set joins_whole_sets = true %}
{% set is_frequent, was_frequent = "count >= " ~ reserve.min_count, "old_count >= " ~ old_min_count %}
with families as (
    select
        {{ common.anchor_of("id") }} as anchor,
        count(*) as stored,
        sum(case when {{ is_frequent }} then 1 else 0 end) as frequent,
        sum(case when {{ was_frequent }} then 1 else 0 end) as were_frequent,
        sum(case when {{ is_frequent }} and not {{ was_frequent }} then 1 else 0 end) as winners,
        max(case when {{ is_frequent }} then size end) as size,
        max(case when items is null then count end) as highest_unextended,
        max(case when count < {{ reserve.keep_from }} then count end) as highest_sunk
    from {{ itemsets }} as itemsets
    group by {{ common.anchor_of("id") }}
),

anchors as (
    select
        items.code, items.count, items.delta, items.ceiling as old_ceiling, families.*,
        case when families.stored > 0 and items.count >= {{ reserve.keep_from }} then least(items.count, greatest(
            {{ "items.ceiling" if one_ceiling is none else one_ceiling }}{{ " + greatest(unstored.count, 0)" if counts else "" }},
            families.highest_sunk
        )) end as ceiling,
        {{ "unstored.candidates" if counts else "0" }} as candidates,
        {{ common.is_wanted("items.item", exclude, item_type) }} as is_wanted
    from {{ items }} as items
    left join families on families.anchor = items.code
    {% if counts %}
    left join (select * from {{ counts }} as counts where id is null) as unstored on unstored.anchor = items.code
    {% endif %}
)

select
    code, count, ceiling,
    delta <> 0 or ceiling is distinct from old_ceiling as has_moved,
    case when not is_wanted then 0 when ceiling is null then count else greatest(ceiling, highest_unextended) end as bound,
    stored, frequent, were_frequent, winners, size, highest_sunk, candidates
from anchors
