"""Opens the DATABASE argument: a DuckDB file or a PostgreSQL URL."""

import os
import re
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any, Literal

import click

import imsc_sql
from imsc_sql.engines.interrupts import interruptible
from imsc_sql.errors import ImscError

MEMORY = ":memory:"
WAIT = "imsc.wait"
"""Where the command's context keeps the seconds of --wait."""

Access = Literal["read", "write", "create"]

# DuckDB opens such a file as a database in memory, where a model would be lost without a word.
_DATA_SUFFIXES = {".csv", ".tsv", ".parquet", ".json", ".jsonl", ".ndjson", ".gz", ".xlsx"}
_SECONDS_BETWEEN_TRIES = 0.2
_DATABASES = (
    "Give a DuckDB file, or a URL that starts postgresql://, as in postgresql://user@host/db."
)
_LIBPQ_KEYWORD = re.compile(r"(?i)(^|[\s;])(host|hostaddr|port|dbname|user|password|service)\s*=")


def is_postgres(database: str) -> bool:
    return database.startswith(("postgresql://", "postgres://"))


@contextmanager
def opened(database: str, access: Access) -> Iterator[Any]:
    """A connection. Only 'create' makes a file, and it stays only if something was stored."""
    wait = click.get_current_context().meta.get(WAIT)
    deadline = time.monotonic() + (wait or 0)
    with ExitStack() as stack:
        while True:
            try:
                con = stack.enter_context(_opened_now(database, access))
                break
            except ImscError as error:
                if "is locked by another process" not in str(error):
                    raise
                if time.monotonic() >= deadline:
                    hint = "--wait PERIOD waits for it." if wait is None else f"Waited {wait:g} s."
                    raise ImscError(f"{error}\n{hint}") from error
            time.sleep(_SECONDS_BETWEEN_TRIES)
        yield con


def _opened_now(database: str, access: Access) -> AbstractContextManager[Any]:
    if is_postgres(database):
        from imsc_sql.engines.postgres import connect

        return closing(connect(database))
    if not database:
        raise ImscError(f"The database is an empty text. Is a variable not set? {_DATABASES}")
    if "://" in database or _is_libpq_string(database):
        # Not quoted, as it may hold a password.
        raise ImscError(f"This kind of address is not supported. {_DATABASES}")
    if database == MEMORY:
        return _duckdb(MEMORY)
    path = Path(database).expanduser()
    if path.suffix.lower() in _DATA_SUFFIXES or (path.exists() and not _is_duckdb(path)):
        raise ImscError(
            f"{database!r} is not a DuckDB database. To mine a file of baskets use `imsc mine "
            "FILE`, or keep a model of it with `imsc maintain DATABASE NAME --source FILE`."
        )
    if path.exists():
        return _duckdb(str(path.absolute()), read_only=access == "read")
    if access != "create":
        raise ImscError(f"There is no database {database!r}. Check the path.")
    return _new_duckdb(path.absolute())


def _is_libpq_string(database: str) -> bool:
    """As in 'host=db dbname=shop'. A file or its folder may have such a name too."""
    places = [database, database.rpartition("/")[0]]
    # Path.exists raises for a long name.
    return bool(_LIBPQ_KEYWORD.search(database)) and not any(map(os.path.exists, places))


def _is_duckdb(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(12).endswith(b"DUCK")


@contextmanager
def _duckdb(database: str, read_only: bool = False) -> Iterator[Any]:
    import duckdb

    try:
        # Only `imsc sql` needs maintain() loaded, which is slow.
        con = duckdb.connect(database, read_only=read_only)
    except duckdb.Error:
        con = imsc_sql.connect(database, read_only=read_only)  # It says what is wrong.
    with con, interruptible(con):
        yield con


@contextmanager
def _new_duckdb(path: Path) -> Iterator[Any]:
    empty_size = None
    try:
        with _duckdb(str(path)) as con:
            empty_size = path.stat().st_size
            yield con
    finally:
        has_log = Path(f"{path}.wal").exists()
        if path.exists() and path.stat().st_size == empty_size and not has_log:
            path.unlink()
