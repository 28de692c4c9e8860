"""The engine protocol: all that the algorithm asks of a database."""

import logging
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar

from imsc_sql import templates
from imsc_sql.errors import ImscError
from imsc_sql.templates import Step, Table

SCHEMA = "imsc"

trace = logging.getLogger("imsc_sql.sql")

Row = tuple[Any, ...]
T = TypeVar("T")


@dataclass(frozen=True)
class Column:
    name: str
    type: str
    """The type as the engine spells it in a cast."""


@dataclass(frozen=True)
class UserTable:
    """A table or view of the user's."""

    sql: str
    is_stable: bool
    """Whether a second read in the same run is cheap and sure to give the same rows."""


class Engine(ABC):
    """One connection, for the length of one call.

    A run reads, and builds scratch tables, for as long as it likes. Only then does it write the
    stored tables, which it names without their schema. The writes of a run land together.
    """

    dialect: ClassVar[str]
    """The engine's name in sqlglot, and of its folder under sql/engines/."""
    title: ClassVar[str]
    double: ClassVar[str] = "double"
    """The type of a 64-bit float."""
    widest_word: ClassVar[int] = 64
    """The most baskets that are worth packing into a word of fixed width."""
    has_bit_strings: ClassVar[bool] = False
    """Whether it is quick with bit strings of any length, so that one word can hold an itemset."""
    reads_files: ClassVar[bool] = False
    """Whether the engine runs where its user does, so that a path is theirs to open."""

    # Running templates

    def step(self, template: str, /, **context: object) -> Step:
        return templates.render(self.dialect, template, **context)

    def rows(self, template: str, /, **context: object) -> list[Row]:
        return self.execute(self.step(template, **context))

    def row(self, template: str, /, **context: object) -> Row:
        (only,) = self.rows(template, **context)
        return only

    def scratch(self, template: str, /, **context: object) -> Table:
        """Keep a template's rows until the end of the run."""
        return self.materialize(self.step(template, **context))

    def select(self, table: Table, columns: Sequence[str] = ("*",), where: str = "") -> Step:
        return self.step("select", table=table, columns=columns, condition=where)

    def count(self, table: Table) -> int:
        return int(self.aggregate(table, "count(*)"))

    def aggregate(self, table: Table, expression: str) -> Any:
        return self.row("select", table=table, columns=[expression], condition="")[0]

    def union(self, tables: Sequence[Table], columns: Sequence[str] = ("*",)) -> Table:
        if len(tables) == 1 and "*" in columns:
            return tables[0]
        return self.step("union", tables=tables, columns=columns)

    def batches(self, rows: int) -> int:
        """How many memory-hungry statements to spread that many rows over."""
        return 1

    def parts_to_join(self, rows: int) -> int:
        """Into how many parts to cut a join that gives that many rows, for `side_by_side`."""
        return 1

    def side_by_side(self, steps: Sequence[Step]) -> Step:
        """The rows of all the steps, worked out at the same time."""
        if len(steps) == 1:
            return steps[0]
        return Step(steps[0].name, self.step("side_by_side", steps=steps).sql)

    def quote(self, name: str) -> str:
        return templates.quote(name, self.dialect)

    def execute(self, step: Step) -> list[Row]:
        with self._running(step):
            return self._fetch(step.sql)

    @contextmanager
    def _running(self, step: Step) -> Iterator[None]:
        """The one place where SQL is traced and has its errors explained."""
        started = time.perf_counter()
        try:
            yield
        except Exception as error:
            explained = self._explain(error, step)
            if explained is None:
                raise
            raise explained from error
        finally:
            seconds = time.perf_counter() - started
            details = {"step": step.name, "sql": step.sql, "seconds": seconds}
            trace.debug("-- %s: %.1f ms\n%s;", step.name, seconds * 1000, step.sql, extra=details)

    def lacks(self, feature: str, instead: str) -> ImscError:
        return ImscError(f"{feature} is not available on {self.title}. {instead}")

    @abstractmethod
    def _fetch(self, sql: str) -> list[Row]: ...

    @abstractmethod
    def _explain(self, error: Exception, step: Step) -> BaseException | None:
        """What to raise for a driver's error; None for an error that is not the driver's."""

    @abstractmethod
    def result(self, step: Step) -> Any:
        """The engine's own lazy result, to hand to the user."""

    # Looking at the user's data. None of these may spoil the user's transaction.

    @abstractmethod
    def find_table(self, name: str) -> UserTable | None:
        """The table or view with this very name, else the one it means as a dotted SQL name."""

    def search_path(self) -> str:
        """The schemas in which a bare name is looked up, as text to compare."""
        return str(self.row("search_path")[0])

    def _readings(self, name: str) -> Iterator[list[str]]:
        """The ways to take a name, in that order, each as its parts."""
        yield [name]
        parts = templates.name_parts(name, self.dialect)
        if parts and parts != [name]:
            yield parts

    @abstractmethod
    def table_names(self) -> list[str]:
        """The user's tables and views, for an error message."""

    @abstractmethod
    def columns(self, table: Table) -> list[Column]: ...

    @abstractmethod
    def adopt(self, frame: object) -> Table:
        """Make a data frame readable until the end of the run."""

    # Scopes

    @abstractmethod
    def reading(self) -> AbstractContextManager[None]:
        """One consistent view of the database. Scratch tables go when it ends."""

    @abstractmethod
    def writing(self, model: str) -> AbstractContextManager[None]:
        """As `reading`, alone on this model, and with writes that land together or not at all."""

    def retrying(self, work: Callable[[], T]) -> T:
        """Do work that opens a scope, and start again if a load has spoiled its view."""
        return work()

    @abstractmethod
    def materialize(self, step: Step) -> Table: ...

    # The schema imsc

    @abstractmethod
    def stored_names(self) -> set[str]:
        """The tables and views in the schema, whoever made them."""

    @abstractmethod
    def stored(self, name: str) -> Table:
        """A stored table, for use in a FROM clause."""

    @abstractmethod
    def replace(self, name: str, rows: Step, keys: Sequence[str] = ()) -> None:
        """Make a stored table, or remake it. `keys` are the columns it will be searched by."""

    @abstractmethod
    def append(self, name: str, rows: Step) -> None: ...

    @abstractmethod
    def update(self, name: str, rows: Table, key: str, columns: Sequence[str]) -> None:
        """Set `columns` from the row of `rows` with the same `key`, where there is one."""

    @abstractmethod
    def delete(self, name: str, rows: Table, keys: Sequence[str]) -> None:
        """Delete the stored rows whose `keys` are found in `rows`."""

    @abstractmethod
    def drop(self, name: str) -> None: ...

    @abstractmethod
    def define(self, statement: Step) -> None:
        """Create or drop a view, macro or function, as one of the run's writes."""

    def full_type(self, name: str) -> str:
        """A type's name as `columns` gives it, from one that may lack its schema."""
        return name

    def valid_name(self, name: str) -> str:
        """The nearest to a user's text that a view may be called, once quoted."""
        return name

    @property
    def schema(self) -> str:
        """The schema's name, ready for SQL."""
        return SCHEMA
