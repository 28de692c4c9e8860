"""maintain() as SQL sees it, on DuckDB and PostgreSQL, and the pure-SQL edition."""
