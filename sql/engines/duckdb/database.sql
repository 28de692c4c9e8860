{# One row: the current database, and the settings that matter. With nothing set, the search path is empty. #}
select
    database_name, path, readonly, current_setting('threads'), current_setting('memory_limit'),
    coalesce(nullif(array_to_string(current_schemas(false), ','), ''), current_schema())
from duckdb_databases()
where database_name = current_database()
