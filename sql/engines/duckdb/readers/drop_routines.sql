{# Takes a schema, and our macros as (schema, name) pairs. #}
{% for home, macro in routines %}
drop macro table {{ schema.rpartition(".")[0] }}.{{ home | name }}.{{ macro | name }};
{% endfor %}
