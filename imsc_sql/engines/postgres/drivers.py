"""What the engine needs of a driver, what its errors mean, and the driver inside the server."""

from abc import ABC, abstractmethod
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Any

from imsc_sql.engines.base import Row
from imsc_sql.errors import ImscError

_CONFLICT = (
    "Another transaction is changing this model, or changed it after yours began. "
    "Run again when it has ended."
)
_LOCKED = (
    "Another transaction is changing this model, or has locked its source. "
    "Run again when it has ended."
)
_TOO_BIG = "The server ran out of {}. Raise the threshold or set max_size."
_TOO_MANY_LOCKS = (
    "The server has no room for more locks. A run keeps some until its transaction ends, and one "
    "for each partition that it reads. Commit between runs, or raise max_locks_per_transaction."
)
_NOT_ALLOWED = "42501"

# By SQLSTATE.
_ADVICE = {
    "25006": "The transaction or the server is read-only. Use a connection that can write.",
    "2BP01": "Something of yours depends on a table or view of this model. Drop it first.",
    "40001": _CONFLICT,
    "40P01": _LOCKED,
    "42P07": _CONFLICT,  # The model was created after the snapshot.
    "53100": _TOO_BIG.format("disk space"),
    "53200": _TOO_BIG.format("memory"),
    "53400": _TOO_BIG.format("the room that temp_file_limit allows"),
    "55P03": _LOCKED,
    "57014": "The statement was cancelled. If statement_timeout did that, raise it.",
}


@dataclass(frozen=True)
class Failure:
    """An error from the server or the driver."""

    sqlstate: str
    reason: str
    hint: str

    def explained(self, step: str) -> ImscError:
        if self.sqlstate == _NOT_ALLOWED:
            return ImscError(
                f"PostgreSQL said: {self.reason.rstrip('.')}. "
                "For the grants that a role needs, see Privileges in docs/postgres.md."
            )
        # A full lock table has the code of a full memory. The setting's name is never translated.
        is_out_of_locks = "max_locks_per_transaction" in self.hint
        if advice := _TOO_MANY_LOCKS if is_out_of_locks else _ADVICE.get(self.sqlstate):
            return ImscError(f"{advice} PostgreSQL said: {self.reason}")
        return ImscError(f"PostgreSQL failed in step {step}: {self.reason}")


class Driver(ABC):
    def connected(self) -> AbstractContextManager[object]:
        """Has one connection for as long as it lasts. All else is called inside this."""
        return nullcontext()

    @property
    @abstractmethod
    def is_idle(self) -> bool:
        """Whether no transaction is open."""

    @property
    @abstractmethod
    def has_failed(self) -> bool:
        """Whether the open transaction takes no more statements."""

    @abstractmethod
    def atomic(self) -> AbstractContextManager[object]:
        """A transaction when idle, else a savepoint. An exception rolls it back."""

    @abstractmethod
    def run(self, sql: str, first: str = "") -> list[Row]:
        """Run one query and give its rows, or run any number of commands.

        The commands in `first` come before, at no extra round trip.
        """

    @abstractmethod
    def describe(self, query: str) -> list[tuple[str, int, int]]:
        """Run a query, and give each column's name, type oid and type modifier."""

    @abstractmethod
    def failure(self, error: BaseException | None) -> Failure | None:
        """None for an error that is not the driver's."""


class EmbeddedDriver(Driver):
    """PL/Python's module `plpy`, where each statement has a savepoint of its own."""

    def __init__(self, plpy: Any) -> None:
        self._plpy = plpy

    @property
    def is_idle(self) -> bool:
        return False

    @property
    def has_failed(self) -> bool:
        return False

    def atomic(self) -> AbstractContextManager[object]:
        subtransaction: AbstractContextManager[object] = self._plpy.subtransaction()
        return subtransaction

    def run(self, sql: str, first: str = "") -> list[Row]:
        if first:
            self._plpy.execute(first)
        rows = self._plpy.execute(sql)
        if rows and len(rows[0]) < (width := len(rows.colnames())):
            # Rows come as dicts, where columns with the same name overwrite each other.
            names = ", ".join(f"column_{place}" for place in range(width))
            rows = self._plpy.execute(f"select * from (\n{sql}\n) as renamed ({names})")
        return [tuple(row.values()) for row in rows]

    def describe(self, query: str) -> list[tuple[str, int, int]]:
        rows = self._plpy.execute(query)
        return list(zip(rows.colnames(), rows.coltypes(), rows.coltypmods(), strict=True))

    def failure(self, error: BaseException | None) -> Failure | None:
        if not isinstance(error, self._plpy.SPIError):
            return None
        _, detail, hint, *_ = getattr(error, "spidata", [None] * 3)
        reason = ": ".join(filter(None, [str(error), detail]))
        return Failure(getattr(error, "sqlstate", ""), reason, hint or "")
