{# Takes tables. A row: a row of any of them, with columns matched by name. #}
{% for table in tables %}
{% if not loop.first %}
union all by name
{% endif %}
select * from {{ table }} as part
{% endfor %}
