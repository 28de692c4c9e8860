"""The engine protocol on PostgreSQL."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from imsc_sql.engines.base import SCHEMA, Column, Row, UserTable
from imsc_sql.engines.postgres.failures import explained
from imsc_sql.engines.postgres.result import Result
from imsc_sql.engines.postgres.session import Session
from imsc_sql.engines.transactional import TransactionalEngine
from imsc_sql.errors import ImscError
from imsc_sql.templates import Step, Table


class PostgresEngine(TransactionalEngine):
    dialect = "postgres"
    title = "PostgreSQL"
    widest_word = 4096

    def __init__(self, connection: object) -> None:
        super().__init__()
        if not isinstance(connection, Session):
            # Not at the top, as there is no psycopg inside the server.
            from imsc_sql.engines.postgres.client import ClientSession

            connection = ClientSession(connection)
        self._session = connection
        self._is_in_scope = False
        self._plans_as_written: bool | None = None

    def execute(self, step: Step) -> list[Row]:
        if not self._is_in_scope:
            with self._scope(step.name):
                return self.execute(step)
        as_written = step.joins_whole_sets
        if as_written != self._plans_as_written:
            super().execute(self.step("planning", as_written=as_written))
            self._plans_as_written = as_written
        return super().execute(step)

    def _fetch(self, sql: str) -> list[Row]:
        return self._session.run(sql)

    def _explain(self, error: Exception, step: Step) -> BaseException | None:
        failure = self._session.failure(error)
        return explained(failure, step.name) if failure else None

    def result(self, step: Step) -> Result:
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
        with self._scope("source"):
            described = self._session.describe(f"select * from {table} as source limit 0")
            types = self.row("type_names", columns=described) if described else ()
        return [Column(name, kind) for (name, _, _), kind in zip(described, types, strict=True)]

    def adopt(self, frame: object) -> Table:
        raise self.lacks(
            f"Reading baskets from a {type(frame).__name__}",
            "Load it into a table first, and pass that table's name.",
        )

    # Scopes

    @contextmanager
    def reading(self) -> Iterator[None]:
        with self._scope("reading"):
            yield

    @contextmanager
    def writing(self, model: str) -> Iterator[None]:
        with self._scope("writing", lock=_lock_key(f"model {model!r}")):
            yield

    @contextmanager
    def _scope(self, name: str, lock: int | None = None) -> Iterator[None]:
        """A transaction of our own if none is open, else a savepoint, under our settings."""
        is_own, is_outermost = self._session.is_idle, not self._is_in_scope
        outer_scratch = len(self._scratch_tables)
        may_hold_session_lock = False
        self._is_in_scope = True
        try:
            with self._session.atomic():
                if is_own:
                    self._session.run("set transaction isolation level repeatable read")
                if lock is not None:
                    may_hold_session_lock = is_own
                    super().execute(self.step("lock", key=lock, renews_snapshot=is_own))
                    may_hold_session_lock = False
                callers_settings = self._apply_settings() if is_outermost else []
                yield
                if scratch := self._scratch_tables[outer_scratch:]:
                    self._command(f"drop table {', '.join(scratch)}")
                if callers_settings and not is_own:
                    self._session.run(self.step("restore", settings=callers_settings).sql)
        except Exception as error:
            if failure := self._session.failure(error):
                raise explained(failure, name) from error
            raise
        finally:
            self._is_in_scope, self._plans_as_written = not is_outermost, None
            del self._scratch_tables[outer_scratch:]
            if may_hold_session_lock:
                with suppress(ImscError):
                    self._command(f"select pg_advisory_unlock({lock})")

    def _apply_settings(self) -> list[Row]:
        """Gives the values that they had."""
        return [row[:2] for row in self._session.run(self.step("settings").sql)]

    def materialize(self, step: Step) -> Table:
        table = super().materialize(step)
        self.execute(step.wrapped(f"analyze {table}"))  # Autovacuum sees no temporary table.
        return table

    # The schema imsc

    def stored_names(self) -> set[str]:
        return {name for (name,) in self.rows("stored_names", schema=SCHEMA)}

    def stored(self, name: str) -> str:
        return f"{SCHEMA}.{self.quote(name)}"

    def replace(self, name: str, rows: Step, keys: Sequence[str] = ()) -> None:
        table = self.stored(name)
        if name in self.stored_names():
            if self.columns(table) == self.columns(rows):
                # Unlike DROP or TRUNCATE, this keeps views and grants, and blocks no reader.
                self.define(
                    rows.wrapped(self.step("refill", table=table, rows=rows, keys=keys).sql)
                )
                return
            # The items have a new type, so the run will publish its views again.
            for (view,) in self.rows("views_on", table=table):
                self._write("drop", f"drop view {view}")
            self.drop(name)
        self.create_schema()
        self.define(rows.wrapped(self.step("create", table=table, rows=rows, keys=keys).sql))

    def create_schema(self) -> None:
        self.define(self.step("create_schema", schema=SCHEMA))


def _lock_key(subject: str) -> int:
    digest = hashlib.sha256(f"imsc_sql {subject}".encode()).digest()
    return int.from_bytes(digest[:8], "big") >> 1
