{# One row: the current database. #}
select database_name, path, readonly, current_setting('threads')
from duckdb_databases()
where database_name = current_database()
