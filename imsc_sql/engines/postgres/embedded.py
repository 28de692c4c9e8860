"""A session from inside the server, over PL/Python's module `plpy`."""

from contextlib import AbstractContextManager
from typing import Any

from imsc_sql.engines.base import Row
from imsc_sql.engines.postgres.session import Failure, Session


class EmbeddedSession(Session):
    def __init__(self, plpy: Any) -> None:
        self._plpy = plpy

    @property
    def is_idle(self) -> bool:
        return False

    def atomic(self) -> AbstractContextManager[object]:
        subtransaction: AbstractContextManager[object] = self._plpy.subtransaction()
        return subtransaction

    def run(self, sql: str) -> list[Row]:
        rows = self._plpy.execute(sql)
        if rows and len(rows[0]) < (width := len(rows.colnames())):
            # Rows come as dicts, where columns with the same name overwrite each other.
            names = ", ".join(f"column_{place}" for place in range(width))
            rows = self._plpy.execute(f"select * from (\n{sql}\n) as renamed ({names})")
        return [tuple(row.values()) for row in rows]

    def describe(self, query: str) -> list[tuple[str, int, int]]:
        rows = self._plpy.execute(query)
        return list(zip(rows.colnames(), rows.coltypes(), rows.coltypmods(), strict=True))

    def failure(self, error: Exception) -> Failure | None:
        if not isinstance(error, self._plpy.SPIError):
            return None
        return Failure(getattr(error, "sqlstate", ""), str(error))
