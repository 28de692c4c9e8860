"""A session over a psycopg connection, whatever its row factory and its autocommit."""

from contextlib import AbstractContextManager
from typing import Any

import psycopg
from psycopg.pq import TransactionStatus
from psycopg.rows import tuple_row
from psycopg.types.numeric import NumericLoader

from imsc_sql.engines.base import Row
from imsc_sql.engines.postgres.session import Failure, Session
from imsc_sql.errors import ImscError

_OLDEST_SERVER = 14


class ClientSession(Session):
    def __init__(self, connection: object) -> None:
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
        self._connection: psycopg.Connection[Any] = connection

    @property
    def is_idle(self) -> bool:
        return self._connection.info.transaction_status == TransactionStatus.IDLE

    def atomic(self) -> AbstractContextManager[object]:
        return self._connection.transaction()

    def run(self, sql: str) -> list[Row]:
        with self._cursor() as cursor:
            cursor.execute(sql, prepare=False)
            return [] if cursor.description is None else cursor.fetchall()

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

    def failure(self, error: Exception) -> Failure | None:
        if not isinstance(error, psycopg.Error):
            return None
        parts = [error.diag.message_primary or str(error), error.diag.message_detail]
        return Failure(error.sqlstate or "", ": ".join(filter(None, parts)))
