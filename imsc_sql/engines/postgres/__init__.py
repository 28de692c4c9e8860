"""PostgreSQL 14 and later, reached through psycopg or from inside the server by PL/Python."""

from imsc_sql.engines.postgres.adapter import PostgresEngine
from imsc_sql.engines.postgres.address import connect
from imsc_sql.engines.postgres.drivers import EmbeddedDriver

__all__ = ["EmbeddedDriver", "PostgresEngine", "connect"]
