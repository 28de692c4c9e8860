"""What the engine needs of a driver."""

from abc import ABC, abstractmethod
from contextlib import AbstractContextManager
from dataclasses import dataclass

from imsc_sql.engines.base import Row


@dataclass(frozen=True)
class Failure:
    """An error from the server or the driver."""

    sqlstate: str
    reason: str


class Session(ABC):
    @property
    @abstractmethod
    def is_idle(self) -> bool:
        """Whether no transaction is open."""

    @abstractmethod
    def atomic(self) -> AbstractContextManager[object]:
        """A transaction when idle, else a savepoint. An exception rolls it back."""

    @abstractmethod
    def run(self, sql: str) -> list[Row]:
        """Run one query and give its rows, or run any number of commands."""

    @abstractmethod
    def describe(self, query: str) -> list[tuple[str, int, int]]:
        """Run a query, and give each column's name, type oid and type modifier."""

    @abstractmethod
    def failure(self, error: Exception) -> Failure | None:
        """None for an error that is not the driver's."""
