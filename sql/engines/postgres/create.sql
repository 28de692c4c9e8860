{# Takes a new table's name, its rows, and the columns that it will be searched by. Makes it. #}
create table {{ table }} as
{{ rows.sql }};
{# With no identity, a table in a publication (as for change data capture) refuses deletes. #}
alter table {{ table }} replica identity full;
{% if keys %}
create index on {{ table }} ({{ keys | join(", ") }});
{% endif %}
analyze {{ table }}
