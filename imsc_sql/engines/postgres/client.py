"""The driver over a psycopg connection, whatever its row factory and its autocommit."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import psycopg
from psycopg.pq import TransactionStatus
from psycopg.rows import tuple_row
from psycopg.types.numeric import NumericLoader

from imsc_sql.engines import alchemy
from imsc_sql.engines.base import Row
from imsc_sql.engines.postgres.drivers import Driver, Failure
from imsc_sql.errors import ImscError

_OLDEST_SERVER = 14


class ClientDriver(Driver):
    _connection: psycopg.Connection[Any]

    def __init__(self, given: object) -> None:
        """Takes a connection of psycopg's, or an engine or connection of SQLAlchemy's."""
        self._given = given

    @contextmanager
    def connected(self) -> Iterator[None]:
        with alchemy.borrowed(self._given) as (connection, has_begun):
            self._connection = _usable(connection)
            if has_begun and self.is_idle:
                # psycopg begins only at the first statement. SHOW takes no snapshot.
                self.run("show transaction_isolation")
            yield

    @property
    def is_idle(self) -> bool:
        return self._connection.info.transaction_status == TransactionStatus.IDLE

    @property
    def has_failed(self) -> bool:
        return self._connection.info.transaction_status != TransactionStatus.INTRANS

    def atomic(self) -> AbstractContextManager[object]:
        return self._connection.transaction()

    def run(self, sql: str, first: str = "") -> list[Row]:
        with self._cursor() as cursor:
            cursor.execute(f"{first};\n{sql}" if first else sql, prepare=False)
            rows = _rows(cursor)
            while cursor.nextset():
                rows = _rows(cursor) or rows
            return rows

    def describe(self, query: str) -> list[tuple[str, int, int]]:
        with self._cursor() as cursor:
            result = cursor.execute(query, prepare=False).pgresult
            assert result is not None
            return [
                (column.name, column.type_code, result.fmod(place))
                for place, column in enumerate(cursor.description or [])
            ]

    def _cursor(self) -> psycopg.Cursor[Row]:
        cursor = psycopg.Cursor(self._connection, row_factory=tuple_row)
        # Some programs load numerics as floats, which would round a fingerprint.
        cursor.adapters.register_loader("numeric", NumericLoader)
        return cursor

    def failure(self, error: BaseException | None) -> Failure | None:
        if not isinstance(error, psycopg.Error):
            return None
        parts = [error.diag.message_primary or str(error), error.diag.message_detail]
        reason = ": ".join(filter(None, parts))
        return Failure(error.sqlstate or "", reason, error.diag.message_hint or "")


def _rows(cursor: psycopg.Cursor[Row]) -> list[Row]:
    if cursor.description is not None:
        return cursor.fetchall()
    # CREATE TABLE AS says how many rows it wrote, which saves counting them.
    return [(cursor.rowcount,)] if (cursor.statusmessage or "").startswith("SELECT") else []


def _usable(connection: object) -> psycopg.Connection[Any]:
    if not isinstance(connection, psycopg.Connection):
        raise ImscError(
            "The first argument must be a connection from psycopg.connect(), not "
            f"a {type(connection).__name__}."
        )
    if connection.closed:
        raise ImscError("The PostgreSQL connection is closed. Open a new one.")
    if connection.info.transaction_status == TransactionStatus.INERROR:
        raise ImscError("The connection's transaction has failed. Roll it back first.")
    if (version := connection.info.server_version // 10_000) < _OLDEST_SERVER:
        raise ImscError(
            f"The server is PostgreSQL {version}. imsc_sql needs {_OLDEST_SERVER} or later."
        )
    if connection.info.parameter_status("client_encoding") == "SQL_ASCII":
        raise ImscError(
            "The connection has no encoding, so its text comes as bytes. "
            "Open it with client_encoding='utf8'."
        )
    return connection
