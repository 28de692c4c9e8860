{# Takes a source's lines, or else stored baskets. A row: a basket's key, its dimensions and its amount. #}
select
    {{ keys | join(", ") }}
{%- for place in range(dimensions) %},
    min({{ "dimension_" ~ place if lines else sql.element("dimensions", place + 1) }}) as dimension_{{ place }}
{%- endfor %}
{%- if amount_type %},
    {# Floats add up differently in another order. #}
    round(cast(sum(amount) as decimal(38, 9)), 6) as amount
{%- endif %}

from {{ lines or baskets }} as source
where {{ common.has_key(keys) }}
group by {{ keys | join(", ") }}
