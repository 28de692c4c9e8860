{# Takes baskets. One row: the latest event time. #}
select max(event_time) from {{ baskets }} as baskets
