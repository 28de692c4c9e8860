{# Takes text values, a Spelling (or none) and perhaps a rival one.
   A row (at most one): the first value that it cannot read, or that the two read differently. #}
{% import "sources/clocks.sql" as clocks %}
select cell
from {{ values }} as cells
{% if rival is defined %}
where {{ clocks.parsed("cell", spelling) }} <> {{ clocks.parsed("cell", rival) }}
{% elif spelling %}
where {{ clocks.parsed("cell", spelling) }} is null
    {% if spelling.number_type %}
    or {{ clocks.parsed("cell", spelling) }} <> {{ sql.try_cast("trim(cell)", "decimal(38, 9)") }}
    {% endif %}
{% endif %}
order by cell asc
limit 1
