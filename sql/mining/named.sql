{# Takes tables of itemsets. A row: one of the given size, as its id and its items. #}
{% for table in tables %}
{% if not loop.first %}
union all
{% endif %}
select id, items from {{ table }} as itemsets where size = {{ size }}
{% endfor %}
