{# Takes a tally, the one before it, and that level's items by id.
   A row: one item of a candidate that may have risen above the ceiling. As in Apriori, a candidate
   with a subset at or below the ceiling is left out. Its anchor is its rarest item. #}
{% set joins_whole_sets = true %}
{% if size == 2 %}
with risers as (
    select * from {{ tally }} as tally where not is_exact and count > {{ ceiling }}
)

select id, item, cast(-parent as integer) as anchor from risers
union all
select id, cast(-parent as integer) as item, cast(-parent as integer) as anchor from risers
{% else %}
with risers as (
    select tally.id, {{ sql.list_with("parents.items", "dictionary.item") }} as items
    from {{ tally }} as tally
    join {{ parents }} as parents on parents.id = tally.parent
    join {{ dictionary }} as dictionary on dictionary.code = tally.item
    where not tally.is_exact and tally.count > {{ ceiling }}
),

members as (
    select id, items, {{ sql.unnest("items") }} as left_out from risers
),

strong as (
    select parents.items
    from {{ previous }} as previous
    join {{ parents }} as parents on parents.id = previous.id
    where previous.is_exact and previous.count > {{ ceiling }}
),

supported as (
    select
        members.id,
        dictionary.code as item,
        max(dictionary.code) over (partition by members.id) as anchor,
        count(*) over (partition by members.id) as strong_subsets
    from members
    join strong on strong.items = {{ sql.list_without("members.items", "members.left_out") }}
    join {{ dictionary }} as dictionary on dictionary.item = members.left_out
)

select id, item, anchor from supported where strong_subsets = {{ size }}
{% endif %}
