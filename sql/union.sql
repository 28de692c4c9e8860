{# Takes tables that all have the given columns. A row: a row of any of them. #}
{% for table in tables %}
{% if not loop.first %}
union all
{% endif %}
select {{ columns | join(", ") }} from {{ table }} as part
{% endfor %}
