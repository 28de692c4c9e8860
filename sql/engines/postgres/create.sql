{# Takes a schema, a table's name, its rows, the columns that it will be searched by, and a name for the
   `former` table that it replaces (or none). Makes it, with the owner and the grants of that table, or
   else of the model's others: the role that runs this may be another, and readers must keep reading. #}
{% import "grants.sql" as grants %}
{% set table = schema ~ "." ~ name | name %}
{% set others %}
relnamespace = to_regnamespace({{ schema | literal }}) and relkind = 'r'
{% if former %}
and relname = {{ former | literal }}
{% else %}
and starts_with(relname, substring({{ name | literal }} from '^model_[0-9a-f]{16}_'))
{% endif %}
{% endset %}
{% if former %}
alter table {{ table }} rename to {{ former | name }};
{% endif %}
create table {{ table }} as
{{ rows.sql }};
{# With no identity, a table in a publication (as for change data capture) refuses deletes. #}
alter table {{ table }} replica identity full;
{% if keys %}
create index on {{ table }} ({{ keys | join(", ") }});
{% endif %}
analyze {{ table }};
do {{ grants.inherit(table, others) | literal }}
