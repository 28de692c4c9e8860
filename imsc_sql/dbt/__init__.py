"""The dbt-duckdb plugin. Name it in a profile: `plugins: [{module: imsc_sql.dbt}]`."""

import warnings
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt_common.events.base_types import EventLevel
from dbt_common.events.functions import fire_event
from dbt_common.events.types import Note
from dbt_common.ui import warning_tag

from imsc_sql.errors import ImscWarning
from imsc_sql.sql_api.connections import load
from imsc_sql.sql_api.macro import running_model

__all__ = ["Plugin"]


class Plugin(BasePlugin):  # type: ignore[misc, unused-ignore]
    """Makes maintain() callable in models, hooks and operations."""

    def initialize(self, plugin_config: dict[str, Any]) -> None:
        """Send warnings to dbt's log. For the whole process, as runs are on DuckDB's threads."""
        show_other = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *rest: Any, **named: Any) -> None:
            if issubclass(category, ImscWarning):
                text = warning_tag(f"{running_model.get('imsc')}: {message}")
                fire_event(Note(msg=text), level=EventLevel.WARN)
            else:
                show_other(message, category, *rest, **named)

        warnings.showwarning = show
        # Two models may have the same warning, which Python would show once.
        warnings.filterwarnings("always", category=ImscWarning, append=True)

    def configure_connection(self, conn: Any) -> None:
        """Register the functions, once for the database and before dbt starts its threads."""
        load(conn)

    def configure_cursor(self, cursor: Any) -> None:
        """Define the macro. It is temporary, and each of dbt's threads has its own cursor."""
        load(cursor)
