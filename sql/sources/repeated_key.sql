{# Takes a table and a column. A row (at most one): a value that several of its rows share, as text. #}
{% set key = "source." ~ column.name | name %}
select cast({{ key }} as {{ sql.text() }}) as cell
from {{ table }} as source
where {{ key }} is not null
group by {{ key }}
having count(*) > 1
order by 1 asc
limit 1
