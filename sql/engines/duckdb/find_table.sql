{# Takes a name. A row: a table (true) or view (false) of that name, in any schema. #}
select true from duckdb_tables() where lower(table_name) = lower({{ name | literal }})
union all
select false from duckdb_views() where lower(view_name) = lower({{ name | literal }})
