{# Takes a reader's answer, the model's labels, and the columns to add, each with the one it names.
   A row: one of the answer, in its order, with those columns.
   Labels are looked up in one sorted object. In a view, a join could be planned as a nested loop. #}
{% macro label(item) -%}
coalesce((select jsonb_object_agg(item, label) from {{ labels }}) ->> cast({{ item }} as text), cast({{ item }} as text))
{%- endmacro %}
select
    answer.*
{%- for added, column in columns.items() %},
{% if column == "item" %}
    {{ label("answer.item") }} as {{ added }}
{%- else %}
    array(select {{ label("member") }} from unnest(answer.{{ column }}) as member) as {{ added }}
{%- endif %}
{% endfor %}

from {{ answer }} as answer
