{# Takes the stored itemsets, and those to keep. A row: the id of another. #}
{% set joins_whole_sets = true %}
select id from {{ stored }} as stored where not exists (select 1 from {{ kept }} as kept where kept.id = stored.id)
