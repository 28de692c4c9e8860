"""The functions that bring maintain() to SQL: load() and connect()."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from imsc_sql.engines import alchemy, engine_for
from imsc_sql.errors import ImscError

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

Connection = TypeVar("Connection")


def load(con: Connection) -> Connection:
    """Make maintain() callable from SQL on this connection, and return the connection.

    On DuckDB nothing is stored, and it lasts until the connection closes. A cursor is a connection
    of its own, and needs its own load(). On PostgreSQL it installs imsc.maintain() in the database.
    """
    engine = engine_for(con)
    # Each module imports its engine's driver, so only the one that is needed is loaded.
    if engine.dialect == "duckdb":
        from imsc_sql.sql_api import macro

        if alchemy.is_wrapper(con):
            raise ImscError(
                "maintain() in SQL belongs to one DuckDB connection, and SQLAlchemy pools them. "
                "Pass a connection from duckdb.connect(), or call imsc_sql.maintain() from Python."
            )
        macro.install(con)
    elif engine.dialect == "postgres":
        from imsc_sql.sql_api import plpython

        plpython.install(con)
    else:
        raise engine.lacks("maintain() in SQL", "Call imsc_sql.maintain() from Python.")
    return con


def connect(
    database: str | os.PathLike[str] = ":memory:",
    read_only: bool = False,
    config: Mapping[str, Any] | None = None,
) -> "DuckDBPyConnection":
    """As duckdb.connect(), with maintain() loaded.

    Raises:
        ImscError: If the database cannot be opened, as when another process has it locked.
    """
    import duckdb

    path = os.fspath(database)
    try:
        con = duckdb.connect(path, read_only=read_only, config=dict(config or {}))
    except duckdb.Error as error:
        raise ImscError(_why_not_opened(path, read_only, str(error))) from error
    _, file, *_ = engine_for(con).row("database")
    if not file and Path(path).is_file():
        # DuckDB shows a data file as a view in memory, where a model would be lost on closing.
        con.close()
        raise ImscError(_not_a_database(path))
    return load(con)


def _not_a_database(path: str) -> str:
    return f"{path!r} is not a DuckDB database. Name one, or a new file to create one."


def _why_not_opened(database: str, read_only: bool, reason: str) -> str:
    path = Path(database).expanduser()
    if any(sign in reason for sign in ("Could not set lock", "used by another process")):
        return (
            f"{database!r} is locked by another process. DuckDB allows one writer or any number of "
            f"readers at a time: close the other program, or wait for it. DuckDB said: {reason}"
        )
    if "different configuration" in reason:
        return (
            f"{database!r} is already open in this process with another read_only or config. "
            "Close that connection, or open this one the same way."
        )
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises where it may not look)
        return f"{database!r} is a folder. Name a database file, such as shop.duckdb."
    if not os.path.isdir(path.parent):  # noqa: PTH112
        return f"The folder of {database!r} does not exist. Create it, or correct the path."
    if "not a valid DuckDB database" in reason:
        return _not_a_database(database)
    if read_only and "does not exist" in reason:
        return f"There is no database {database!r}. Correct the path."
    return f"{database!r} cannot be opened. DuckDB said: {reason}"
