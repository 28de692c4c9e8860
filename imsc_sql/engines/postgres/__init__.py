"""PostgreSQL 14 and later, reached through psycopg or from inside the server by PL/Python."""

from imsc_sql.engines.postgres.connecting import connect
from imsc_sql.engines.postgres.engine import PostgresEngine

__all__ = ["PostgresEngine", "connect"]
