"""Files as people have them, brought to tables that DuckDB can read."""
