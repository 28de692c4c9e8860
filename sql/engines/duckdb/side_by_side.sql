{# Takes steps. A row: a row of any of them. The branches of a plain union would wait for each other,
   to keep their order. #}
with
{% for step in steps %}
part_{{ loop.index0 }} as materialized {{ step }}{{ "," if not loop.last else "" }}
{% endfor %}

{% for step in steps %}
{{ "union all " if not loop.first else "" }}select * from part_{{ loop.index0 }}
{% endfor %}
