{# Takes the stored baskets and the touched ones (or none). A row: a stored basket that stays as it is. #}
select * from {{ held }} as held
{% if touched %}
where not exists (
    select 1 from {{ touched }} as touched where {{ common.same_key("touched", "held", keys) }}
)
{% endif %}
