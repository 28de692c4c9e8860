{# Takes a table and rows with the same columns. Puts those in the place of all its rows. #}
with gone as (
    delete from {{ table }}
)

insert into {{ table }}
{{ rows }};
{% if keys %}
analyze {{ table }}
{% endif %}
