"""What the readers return on PostgreSQL."""

from collections.abc import Iterator
from functools import cached_property

from imsc_sql.engines.base import Engine, Row
from imsc_sql.templates import Step


class Result:
    """A query that runs each time its rows are asked for, and leaves no transaction open."""

    def __init__(self, engine: Engine, query: Step) -> None:
        self._engine = engine
        self._query = query

    @property
    def sql(self) -> str:
        """The SELECT, to use inside a query of your own."""
        return self._query.sql

    @cached_property
    def columns(self) -> list[str]:
        return [column.name for column in self._engine.columns(self._query)]

    def fetchall(self) -> list[Row]:
        return self._engine.execute(self._query)

    def __iter__(self) -> Iterator[Row]:
        return iter(self.fetchall())

    def __repr__(self) -> str:
        return f"<PostgreSQL query {self._query.name}; fetchall() gives its rows>"
