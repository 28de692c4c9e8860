{# Takes a table, the names of some of its columns, and a condition (or none). A row: a row that meets it. #}
select {{ columns | join(", ") }} from {{ table }} as source
{% if condition %}
where {{ condition }}
{% endif %}
