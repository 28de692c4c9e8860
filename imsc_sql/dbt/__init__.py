"""The dbt-duckdb plugin. Name it in a profile: `plugins: [{module: imsc_sql.dbt}]`."""

from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin

from imsc_sql.sql_api.connections import load

__all__ = ["Plugin"]


class Plugin(BasePlugin):  # type: ignore[misc, unused-ignore]
    """Makes maintain() callable in models, hooks and operations."""

    def configure_connection(self, conn: Any) -> None:
        """Register the functions, once for the database and before dbt starts its threads."""
        load(conn)

    def configure_cursor(self, cursor: Any) -> None:
        """Define the macro. It is temporary, and each of dbt's threads has its own cursor."""
        load(cursor)
