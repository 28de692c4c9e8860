{# A row: a table or view in the product's schema. #}
select table_name
from duckdb_tables()
where database_name = current_database() and lower(schema_name) = {{ schema | literal }}
union all
select view_name
from duckdb_views()
where database_name = current_database() and lower(schema_name) = {{ schema | literal }}
