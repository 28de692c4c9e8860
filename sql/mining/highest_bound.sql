{# Takes the ceilings and the itemsets of anchors that were just mined. One row: their highest bound. #}
select greatest(
    (select max(ceiling) from {{ ceilings }} as ceilings),
    (select max(count) from {{ itemsets }} as itemsets where items is null),
    0
)
