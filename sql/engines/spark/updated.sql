{# Takes a table, its columns, and rows that give the `changed` ones new values by `key`.
   A row: a row of the table, as UPDATE would leave it. #}
select
{% for name in columns %}
    {% if name in changed %}
    if(given.{{ key }} is null, stored.{{ name }}, given.{{ name }}) as {{ name }}{{ "," if not loop.last else "" }}
    {% else %}
    stored.{{ name }}{{ "," if not loop.last else "" }}
    {% endif %}
{% endfor %}
from {{ table }} as stored
left join {{ rows }} as given on given.{{ key }} = stored.{{ key }}
