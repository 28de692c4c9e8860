{# Takes a reader's answer, the model's labels, and the columns to add, each with the one it names.
   A row: one of the answer, in its order, with those columns. #}
select
    answer.* exclude (imsc_place),
{% for added, column in columns.items() %}
{% if column == "item" %}
    coalesce(
        (select names.label from {{ labels }} as names where names.item = {{ sql.verbatim("cast(answer.item as varchar)") }}),
        cast(answer.item as varchar)
    ) as {{ added }},
{% else %}
    (
        select coalesce(list(coalesce(names.label, members.text) order by members.place asc), [])
        from (
            select cast(unnest(answer.{{ column }}) as varchar) as text, generate_subscripts(answer.{{ column }}, 1) as place
        ) as members
        left join {{ labels }} as names on names.item = {{ sql.verbatim("members.text") }}
    ) as {{ added }},
{% endif %}
{% endfor %}
from (select *, row_number() over () as imsc_place from {{ answer }}) as answer
order by answer.imsc_place asc
