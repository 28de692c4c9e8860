{# Takes the stored baskets and the touched ones (or none). A row: a stored basket that stays as it is. #}
select * from {{ history }} as history
{% if touched %}
where not exists (
    select 1 from {{ touched }} as touched where {{ common.same_key("touched", "history", keys) }}
)
{% endif %}
