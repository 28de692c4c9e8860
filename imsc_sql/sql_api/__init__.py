"""maintain() called from DuckDB's SQL: its macro, what the caller sees, and Ctrl-C."""
