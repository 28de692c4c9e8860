{# Whether a key names several receipts, judged by a sample (reused_keys.py). #}

{# Takes samples of a key and some other `columns`.
   A row: a row of one of them. A time loses its clock, as lines may differ in that. #}
{% macro sampled() %}
{% for table in tables %}
{{ "union all" if not loop.first else "" }}
select
{% for column in columns %}
    {% set cell = "cell_" ~ loop.index %}
    case when {{ cell }} like '%:%' then split_part(replace({{ cell }}, 'T', ' '), ' ', 1) else {{ cell }} end as {{ cell }},
{% endfor %}
    cell_0
from {{ table }} as first_rows
where cell_0 is not null
{% endfor %}
{% endmacro %}

{# Takes that sample, the places of the columns of a key, and of others.
   One row: how many keys there are, then for each other column how many have several values of it. #}
{% macro spans() %}
select count(*){% for place in others %}, count(spans_{{ place }}){% endfor %}

from (
    select
    {% for place in others %}
        case when min(cell_{{ place }}) <> max(cell_{{ place }}) then 1 end as spans_{{ place }}{{ "," if not loop.last else "" }}
    {% endfor %}
    from {{ sample }} as sampled
    group by {% for place in keys %}cell_{{ place }}{{ ", " if not loop.last else "" }}{% endfor %}

) as baskets
{% endmacro %}
