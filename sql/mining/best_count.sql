{# Takes the items with their counts. One row: the count of the most common one. #}
select coalesce(max(count), 0) from {{ items }} as items
