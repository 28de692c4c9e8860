"""DuckDB."""

import threading
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from functools import cached_property
from typing import Any, NamedTuple

import duckdb

from imsc_sql import tuning
from imsc_sql.engines.base import SCHEMA, Column, Row, UserTable
from imsc_sql.engines.interrupts import interruptible
from imsc_sql.engines.transactional import TransactionalEngine
from imsc_sql.errors import ImscError
from imsc_sql.templates import Step, Table

_BYTES = {"KiB": 2**10, "MiB": 2**20, "GiB": 2**30, "TiB": 2**40, "PiB": 2**50}

# Only one process can write a DuckDB file, so a lock in the process is enough to queue its runs.
_writers: defaultdict[str, threading.RLock] = defaultdict(threading.RLock)


class _Database(NamedTuple):
    name: str
    path: str | None
    is_read_only: bool
    threads: int
    memory_limit: str
    search_path: str


class DuckDBEngine(TransactionalEngine):
    dialect = "duckdb"
    title = "DuckDB"
    widest_word = 4096
    has_bit_strings = True
    reads_files = True

    def __init__(self, connection: Any) -> None:
        super().__init__()
        if not isinstance(connection, duckdb.DuckDBPyConnection):
            raise ImscError(
                f"The first argument must be a connection, not a {type(connection).__name__}. "
                "Pass data as source=..."
            )
        self.connection = connection
        self._frames: list[str] = []
        self._has_schema = False

    @cached_property
    def _database(self) -> _Database:
        return _Database(*self.row("database"))

    def search_path(self) -> str:
        return self._database.search_path

    def batches(self, rows: int) -> int:
        amount, _, unit = self._database.memory_limit.partition(" ")
        affordable = int(float(amount) * _BYTES.get(unit, 1)) // tuning.MEMORY_PER_LINE
        wanted = max(tuning.LINES_PER_BATCH, rows // tuning.MOST_SCANS)
        return 1 + rows // max(min(wanted, affordable), 1)

    def parts_to_join(self, rows: int) -> int:
        # One thread scans all of a small table, and does the whole join that follows.
        return min(1 + rows // tuning.ROWS_WORTH_A_PART, self._database.threads, tuning.MOST_PARTS)

    def _fetch(self, sql: str) -> list[Row]:
        return self.connection.execute(sql).fetchall()

    def _explain(self, error: Exception, step: Step) -> BaseException | None:
        if isinstance(error, RuntimeError) and str(error) == "Query interrupted":
            return KeyboardInterrupt()  # The driver hides Ctrl-C in a RuntimeError.
        if not isinstance(error, duckdb.Error):
            return None
        reason = str(error).partition("\n\nLINE ")[0].strip()
        if isinstance(error, duckdb.TransactionException) and "onflict" in reason:
            return ImscError(
                "Another transaction is changing this model, or changed it after yours began. "
                f"Run again when it has ended. DuckDB said: {reason}"
            )
        if isinstance(error, duckdb.OutOfMemoryException):
            return ImscError(
                f"DuckDB ran out of memory in step {step.name}. Raise its memory_limit, raise the "
                f"threshold or set max_size. DuckDB said: {reason.splitlines()[0]}"
            )
        return ImscError(f"DuckDB failed in step {step.name}: {reason}")

    def result(self, step: Step) -> duckdb.DuckDBPyRelation:
        with self._running(step):
            return self.connection.sql(step.sql)

    def find_table(self, name: str) -> UserTable | None:
        for parts in self._readings(name):
            reference = ".".join(map(self.quote, parts))
            found = self.rows("find_table", name=parts[-1])
            if found and self._binds(reference):
                return UserTable(reference, is_stable=all(is_table for (is_table,) in found))
        return None

    def _binds(self, reference: str) -> bool:
        try:
            self.connection.sql(f"from {reference}")
        except duckdb.CatalogException:
            return False
        except duckdb.Error:
            pass  # It exists but is broken; reading it will say how.
        return True

    def table_names(self) -> list[str]:
        return [name for (name,) in self.rows("table_names", schema=SCHEMA)]

    def columns(self, table: Table) -> list[Column]:
        # Binding a relation, unlike DESCRIBE, leaves an open transaction usable when it fails.
        relation = self.result(Step("source", f"select * from {table}"))
        return [
            Column(name, str(kind))
            for name, kind in zip(relation.columns, relation.types, strict=True)
        ]

    def adopt(self, frame: object) -> Table:
        name = f"{self._scratch_prefix}_frame_{len(self._frames)}"
        try:
            if isinstance(frame, duckdb.DuckDBPyRelation):
                # Fails for another connection's relation, whose names would mean other tables here.
                frame.cross(self.connection.sql("select 1"))
            self.connection.register(name, frame)
        except duckdb.Error as error:
            fix = (
                "Convert the column of that type to text or numbers, or drop it."
                if isinstance(error, duckdb.NotImplementedException | duckdb.ConversionException)
                else "Mend that, or pass a table's name, a SELECT, a file, a relation, a pandas, "
                "Polars or Arrow frame, or a list of lists."
            )
            reason = str(error).partition("\n")[0].rstrip(".")
            raise ImscError(
                f"A {type(frame).__name__} cannot be read as baskets. DuckDB said: {reason}. {fix}"
            ) from error
        self._frames.append(name)
        return name

    @contextmanager
    def reading(self) -> Iterator[None]:
        with self._transaction(joins_callers=self._in_transaction()):
            yield

    @contextmanager
    def writing(self, model: str) -> Iterator[None]:
        name, path, is_read_only, *_ = self._database
        if is_read_only:
            raise ImscError(
                f"The database {name!r} is read-only, and model {model!r} is stored in it. "
                "Open it without read_only to change a model; reading one needs no change."
            )
        joins_callers = self._in_transaction()
        # Waiting is no use to an open transaction, whose snapshot is already taken.
        queue = nullcontext() if joins_callers else _writers[path or name]
        with queue, self._transaction(joins_callers):
            yield

    def _in_transaction(self) -> bool:
        # Trying BEGIN would abort an open transaction. Outside one, each statement has its own id.
        return self.row("transaction_id") == self.row("transaction_id")

    @contextmanager
    def _transaction(self, joins_callers: bool) -> Iterator[None]:
        try:
            if not joins_callers:
                self._command("begin")
            with interruptible(self.connection):
                yield
            self._drop_scratch()
            if not joins_callers:
                self._command("commit")
        except BaseException:
            self.connection.interrupt()  # After Ctrl-C the statement may still be running.
            with suppress(duckdb.Error, ImscError):
                self._abandon(joins_callers)
            raise

    def _abandon(self, joins_callers: bool) -> None:
        if not joins_callers:
            self.connection.rollback()
        elif self._has_written:
            # With no savepoints, aborting is the only way to keep half a run from being committed.
            self.connection.execute("select error('imsc_sql could not finish writing')").fetchall()
        else:
            self._drop_scratch()

    def _drop_scratch(self) -> None:
        while self._frames:
            self.connection.unregister(self._frames.pop())
        if self._scratch_tables:
            drops = (f"drop table temp.{name}" for name in self._scratch_tables)
            self._command(";\n".join(drops))
            self._scratch_tables.clear()

    def stored_names(self) -> set[str]:
        names = {name for (name,) in self.rows("stored_names", schema=SCHEMA)}
        self._has_schema = bool(names)
        return names

    @property
    def schema(self) -> str:
        """In full, because `imsc` alone is ambiguous in a file named imsc.duckdb."""
        return f"{self.quote(self._database.name)}.{SCHEMA}"

    def stored(self, name: str) -> str:
        return f"{self.schema}.{self.quote(name)}"

    def replace(self, name: str, rows: Step, keys: Sequence[str] = ()) -> None:
        if not self._has_schema:
            self._write("schema", f"create schema if not exists {self.schema}")
            self._has_schema = True
        self._write(rows.name, f"create or replace table {self.stored(name)} as\n{rows.sql}")
