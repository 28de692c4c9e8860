"""The engine protocol on PostgreSQL."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property

from imsc_sql.engines.base import SCHEMA, Column, Engine, Row, T, UserTable
from imsc_sql.engines.postgres.drivers import Driver
from imsc_sql.engines.transactional import TransactionalEngine
from imsc_sql.errors import ImscError, listing
from imsc_sql.templates import Step, Table

# A second try locks before it looks. More are needed only for what LOCK TABLE does not take.
_MOST_TRIES = 5
_DEADLOCK = "40P01"
_NO_SUCH_NAME = {"3F000", "42P01"}


class _OutdatedSnapshot(Exception):
    """Not an ImscError until it has left the scope, so that no caller takes it for bad input."""

    sqlstate = "40001"

    def __init__(self, changed: list[str], lockable: list[str]) -> None:
        super().__init__(
            f"Another transaction truncated, replaced or altered {listing(changed)} after this one "
            "began, which therefore cannot see the right rows. Nothing was changed. Run again in "
            "a new transaction."
        )
        self.lockable = lockable


@dataclass
class _Visit:
    """What the engine knows from the start of its outermost scope to the end of it."""

    has_one_snapshot: bool = False
    plans_as_written: bool | None = None
    checked: list[Row] = field(default_factory=list)
    """The relations that are locked and were found unchanged, as rows of snapshot.sql."""
    stored_names: set[str] = field(default_factory=set)
    """Some of the tables that are known to exist."""
    former_tables: list[str] = field(default_factory=list)
    """Replaced, but kept to the end, as views read them until they are published again."""


class PostgresEngine(TransactionalEngine):
    dialect = "postgres"
    title = "PostgreSQL"
    double = "double precision"
    widest_word = 4096

    def __init__(self, connection: object) -> None:
        super().__init__()
        if not isinstance(connection, Driver):
            # Not at the top, as there is no psycopg inside the server.
            from imsc_sql.engines.postgres.client import ClientDriver

            connection = ClientDriver(connection)
        self._driver = connection
        self._visit = _Visit()
        self._is_in_scope = False
        self._owns_transaction = False
        self._tables_to_lock: list[str] = []
        self._type_names: dict[tuple[int, int], str] = {}

    def execute(self, step: Step) -> list[Row]:
        with self._scope(step.name):
            planning = ""
            if step.joins_whole_sets != self._visit.plans_as_written:
                planning = self.step("planning", as_written=step.joins_whole_sets).sql
            self._visit.plans_as_written = None  # A failure undoes the settings.
            with self._running(step):
                rows = self._driver.run(step.sql, first=planning)
            self._visit.plans_as_written = step.joins_whole_sets
            return rows

    def _fetch(self, sql: str) -> list[Row]:
        return self._driver.run(sql)

    def _explain(self, error: Exception, step: Step) -> BaseException | None:
        failure = self._driver.failure(error)
        return failure.explained(step.name) if failure else None

    def result(self, step: Step) -> "Result":
        return Result(self, step)

    # The user's data

    def find_table(self, name: str) -> UserTable | None:
        readings = list(self._readings(name))
        # Unquoted names are folded, so that a table made as Sales is really called sales.
        readings += [[part.lower() for part in parts] for parts in readings]
        found = self.rows("find_table", readings=[parts for parts in readings if len(parts) <= 3])
        return UserTable(*found[0]) if found else None

    def table_names(self) -> list[str]:
        return [name for (name,) in self.rows("table_names", schema=SCHEMA)]

    def columns(self, table: Table) -> list[Column]:
        """This also locks what the table reads, and so waits for a load that is under way."""
        with self._scope("source"):
            with self._explaining("source"), self._driver.atomic():
                described = self._driver.describe(f"select * from {table} as source limit 0")
            if table not in self._scratch_tables:
                self._check_snapshot()
            if new := list({column[1:] for column in described} - self._type_names.keys()):
                names = [name for (name,) in self.rows("type_names", types=new)]
                self._type_names.update(zip(new, names, strict=True))
        return [Column(name, self._type_names[oid, modifier]) for name, oid, modifier in described]

    def adopt(self, frame: object) -> Table:
        raise self.lacks(
            f"Reading baskets from a {type(frame).__name__}",
            "Load it into a table first, and pass that table's name.",
        )

    # Scopes

    def reading(self) -> AbstractContextManager[None]:
        return self._scope("reading", "repeatable read")

    def writing(self, model: str) -> AbstractContextManager[None]:
        return self._scope("writing", "repeatable read", _lock_key(f"model {model!r}"))

    def retrying(self, work: Callable[[], T]) -> T:
        try:
            for _ in range(_MOST_TRIES - 1):
                try:
                    return work()
                except ImscError as error:
                    cause = _first_cause(error)
                    failure = self._driver.failure(cause)
                    if not self._owns_transaction:
                        raise
                    if isinstance(cause, _OutdatedSnapshot):
                        self._tables_to_lock = cause.lockable
                    elif not (failure and failure.sqlstate == _DEADLOCK):
                        raise
            return work()
        finally:
            self._tables_to_lock = []

    @contextmanager
    def _scope(
        self, name: str, isolation: str = "read committed", lock: int | None = None
    ) -> Iterator[None]:
        """A transaction of our own if none is open, else a savepoint, under our settings.

        Read committed suits a lone statement, as its snapshot is then taken after its locks.
        """
        if self._is_in_scope:
            if lock is not None:
                self.rows("start", isolation=None, key=lock, tables=[])
            yield
            return
        self._is_in_scope = True
        try:
            with self._explaining(name), self._driver.connected():
                self._owns_transaction = self._driver.is_idle
                with self._transaction(isolation, lock), self._settings(), self._true_snapshot():
                    yield
        except _OutdatedSnapshot as error:
            raise ImscError(str(error)) from error
        finally:
            self._is_in_scope, self._visit = False, _Visit()
            self._scratch_tables.clear()

    @contextmanager
    def _explaining(self, name: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if failure := self._driver.failure(error):
                raise failure.explained(name) from error
            raise

    @contextmanager
    def _transaction(self, isolation: str, lock: int | None) -> Iterator[None]:
        is_own = self._owns_transaction
        may_hold_session_lock = is_own and lock is not None
        try:
            with self._driver.atomic():
                start = self.step(
                    "start",
                    isolation=isolation if is_own else None,
                    key=lock,
                    tables=self._tables_to_lock,
                )
                if start.sql:
                    self._start(start)
                may_hold_session_lock = False
                yield
        finally:
            if may_hold_session_lock:
                with suppress(Exception), self._driver.atomic():
                    self._driver.run(f"select pg_advisory_unlock({lock})")

    def _start(self, start: Step) -> None:
        try:
            super().execute(start)
        except ImscError as error:
            failure = self._driver.failure(error.__cause__)
            if failure and failure.sqlstate in _NO_SUCH_NAME:
                # A table to lock has gone since the last try.
                raise _OutdatedSnapshot(self._tables_to_lock, lockable=[]) from error
            raise

    @contextmanager
    def _settings(self) -> Iterator[None]:
        before = self._driver.run(self.step("settings").sql)
        self._visit.has_one_snapshot = before[0][-1]
        yield
        if tables := self._visit.former_tables + self._scratch_tables:
            self._command(f"drop table {', '.join(tables)}")
        if not self._owns_transaction:
            self._driver.run(self.step("restore", settings=[row[:2] for row in before]).sql)

    @contextmanager
    def _true_snapshot(self) -> Iterator[None]:
        """Checks at the end too, since a function locks its tables only when it runs."""
        try:
            yield
        except _OutdatedSnapshot:
            raise
        except Exception:
            # The fault may lie only in what the snapshot showed.
            if not self._driver.has_failed:
                with suppress(ImscError):
                    self._check_snapshot()
            raise
        self._check_snapshot()

    def _check_snapshot(self) -> None:
        """Once is enough for a relation, because its lock then keeps it as it is."""
        if not self._visit.has_one_snapshot:
            return
        checked = self._visit.checked
        checked += self.rows("snapshot", checked=[oid for oid, *_ in checked], schema=SCHEMA)
        if changed := [name for _, name, has_changed, _ in checked if has_changed]:
            lockable = [name for _, name, _, is_lockable in checked if is_lockable]
            raise _OutdatedSnapshot(changed, lockable)

    def _scratch_statement(self, name: str, query: str) -> str:
        # Autovacuum sees no temporary table.
        return f"{super()._scratch_statement(name, query)}\n;\nanalyze {name}"

    # The schema imsc

    def stored_names(self) -> set[str]:
        names = {name for (name,) in self.rows("stored_names", schema=SCHEMA)}
        if self._is_in_scope:
            self._visit.stored_names = set(names)
        return names

    def stored(self, name: str) -> str:
        return f"{SCHEMA}.{self.quote(name)}"

    def replace(self, name: str, rows: Step, keys: Sequence[str] = ()) -> None:
        table, former = self.stored(name), None
        if name not in self._visit.stored_names and name not in self.stored_names():
            self.create_schema()
        elif self._has_columns(table, rows):
            # Unlike DROP or TRUNCATE, this keeps views and grants, and blocks no reader.
            self.define(rows.wrapped(self.step("refill", table=table, rows=rows, keys=keys).sql))
            return
        else:
            former = f"{name}_former_{len(self._visit.former_tables)}"
            self._visit.former_tables.append(self.stored(former))
        create = self.step("create", schema=SCHEMA, name=name, rows=rows, keys=keys, former=former)
        self.define(rows.wrapped(create.sql))

    def _has_columns(self, table: str, rows: Step) -> bool:
        with self._explaining(rows.name):
            both = self._driver.describe(f"select * from {table}, {rows} as given limit 0")
        return both[: len(both) // 2] == both[len(both) // 2 :]

    def drop(self, name: str) -> None:
        self._visit.stored_names.discard(name)
        super().drop(name)

    def full_type(self, name: str) -> str:
        return str(self.row("full_type", name=name)[0])

    def create_schema(self) -> None:
        self.define(self.step("create_schema", schema=SCHEMA))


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


def _first_cause(error: BaseException) -> BaseException:
    """What our own messages were wrapped around."""
    while isinstance(error, ImscError) and error.__cause__:
        error = error.__cause__
    return error


def _lock_key(subject: str) -> int:
    digest = hashlib.sha256(f"imsc_sql {subject}".encode()).digest()
    return int.from_bytes(digest[:8], "big") >> 1
