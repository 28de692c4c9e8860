{# Takes tables with the same columns. A row: a row of any of them. #}
{% for table in tables %}
{% if not loop.first %}
union all
{% endif %}
select * from {{ table }} as part
{% endfor %}
