"""The engine protocol on Spark, which has no transactions: a run switches to a new version."""

import threading
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from py4j.protocol import Py4JError, Py4JJavaError
from pyspark.errors import AnalysisException, PySparkException
from pyspark.sql import DataFrame, SparkSession

from imsc_sql.engines.base import Column, Engine, Row, UserTable
from imsc_sql.engines.spark.drafts import Draft
from imsc_sql.engines.spark.warehouse import Folder, Listing, Segment, Shelf
from imsc_sql.engines.spark.workspace import Workspace
from imsc_sql.errors import ImscError, warn
from imsc_sql.templates import Step, Table

ROOT_SETTING = "spark.imsc.dir"

_DEFAULT_FOLDER = "imsc.models"  # No table's folder has a dot in its name.

# Runs in one process queue up. Between processes, the first to switch wins.
_writers: defaultdict[str, threading.RLock] = defaultdict(threading.RLock)


class SparkEngine(Engine):
    dialect = "spark"
    title = "Spark"

    def __init__(self, session: Any) -> None:
        if type(session).__module__.startswith("pyspark.sql.connect"):
            raise ImscError(
                "Spark Connect is not supported, as a model's files are managed from the driver. "
                "Use a classic session, such as the one that spark-submit gives."
            )
        if not isinstance(session, SparkSession):
            raise ImscError(
                f"The first argument must be a Spark session, not a {type(session).__name__}. "
                "Pass data as source=..."
            )
        if session.sparkContext._jsc is None:
            raise ImscError("This Spark session has been stopped. Start a new one.")
        self.session = session
        self._workspace = Workspace(session)
        self._counts: dict[Table, int] = {}
        self._shelf: Shelf | None = None
        """The folder of the model that is being written."""

    # Running templates

    def _fetch(self, sql: str) -> list[Row]:
        return [tuple(row) for row in self._workspace.prepare(sql).collect()]

    def materialize(self, step: Step) -> Table:
        with self._running(step):
            name, self._counts[name] = self._workspace.keep(step.sql)
        return name

    def count(self, table: Table) -> int:
        return self._counts[table] if table in self._counts else super().count(table)

    def result(self, step: Step) -> DataFrame:
        with self._explaining(step.name):
            return self._workspace.hand_over(step.sql)

    def _explain(self, error: Exception, step: Step) -> BaseException | None:
        if not isinstance(error, PySparkException | Py4JError):
            return None
        if self._shelf:
            # The other run may have swept away files that this one was reading or writing.
            with suppress(Py4JError, PySparkException):
                if self._shelf.is_outdated():
                    return _overtaken()
        return ImscError(f"Spark failed in step {step.name}: {_reason(error)}")

    @contextmanager
    def _explaining(self, name: str) -> Iterator[None]:
        """For work that runs no statement, and so is not traced."""
        try:
            yield
        except (PySparkException, Py4JError) as error:
            raise self._explain(error, Step(name, "")) or error from error

    # The user's data

    def find_table(self, name: str) -> UserTable | None:
        for parts in self._readings(name):
            reference = ".".join(map(self.quote, parts))
            with self._explaining("source"):
                if self._exists(reference):
                    frame = self._workspace.session.table(reference)
                    return UserTable(self._workspace.name(frame), self._workspace.is_fixed(frame))
        return None

    def _exists(self, reference: str) -> bool:
        try:
            return self._workspace.session.catalog.tableExists(reference)
        except AnalysisException:
            return False  # No table could have such a name.

    def table_names(self) -> list[str]:
        with self._explaining("table_names"):
            return sorted(table.tableName for table in self.session.sql("show tables").collect())

    def columns(self, table: Table) -> list[Column]:
        with self._explaining("source"):
            return self._workspace.columns(f"select * from {table}")

    def adopt(self, frame: object) -> Table:
        if not isinstance(frame, DataFrame):
            frame = self._converted(frame)
        if frame.isStreaming:
            raise self.lacks(
                "A streaming DataFrame as source", "Pass each batch as increment in foreachBatch."
            )
        with self._explaining("source"):
            return self._workspace.name(frame)

    def _converted(self, frame: Any) -> DataFrame:
        if type(frame).__module__.partition(".")[0] not in {"pandas", "pyarrow"}:
            raise self.lacks(
                f"A {type(frame).__name__} as source",
                "Pass a table's name, a SELECT, or a Spark, pandas or Arrow frame.",
            )
        with self._explaining("source"):
            return self.session.createDataFrame(frame)

    # Scopes

    @contextmanager
    def reading(self) -> Iterator[None]:
        try:
            yield
        finally:
            with suppress(Py4JError):  # A session that has died holds nothing.
                self._workspace.release()

    @contextmanager
    def writing(self, model: str) -> Iterator[None]:
        folder = self._root / Shelf.name_for(model)
        with _writers[str(folder)], self.reading():
            with self._explaining("open"):
                shelf = self._shelf = Shelf(folder)
            self._drafts = self._open(shelf)
            try:
                yield
                self._commit(shelf)
            finally:
                self._shelf = None
                del self._drafts

    def _commit(self, shelf: Shelf) -> None:
        tables = {
            name: self._write(shelf, name, draft)
            for name, draft in self._drafts.items()
            if draft.shelf is shelf
        }
        with self._running(Step("commit", f"-- switch to the next version of {shelf.folder}")):
            if not shelf.switch(tables):
                raise _overtaken()
        try:
            shelf.sweep()
        except (PySparkException, Py4JError) as error:
            warn(f"The run is stored, but older files in {shelf.folder} remain: {_reason(error)}")

    def _write(self, shelf: Shelf, name: str, draft: Draft) -> Listing:
        rows = draft.unwritten()
        if rows is None:
            return draft.kept
        segment = shelf.new_segment_name()
        with self._running(Step(f"write {name}", rows.sql)):
            self._workspace.write(rows.sql, draft.kept.columns, str(shelf.segment(segment)))
            size = shelf.segment(segment).bytes()
        return replace(draft.kept, segments=[*draft.kept.segments, Segment(segment, size)])

    # The stored tables

    @cached_property
    def _root(self) -> Folder:
        warehouse = self.session.conf.get("spark.sql.warehouse.dir")
        location = self.session.conf.get(ROOT_SETTING, None) or f"{warehouse}/{_DEFAULT_FOLDER}"
        with self._explaining("open"):
            return Folder.at(self.session, location)

    @cached_property
    def _drafts(self) -> dict[str, Draft]:
        return self._open()

    def _open(self, *opened: Shelf) -> dict[str, Draft]:
        """The tables of all models, each in its newest version."""
        with self._explaining("open"):
            names = set(self._root.names()) - {shelf.folder.name for shelf in opened}
            shelves = [*(Shelf(self._root / name) for name in sorted(names)), *opened]
        return {
            name: Draft(self, self._workspace, shelf, listing)
            for shelf in shelves
            for name, listing in shelf.version.tables.items()
        }

    def stored_names(self) -> set[str]:
        return set(self._drafts)

    def stored(self, name: str) -> Table:
        with self._explaining("open"):
            return self._drafts[name].table()

    def replace(self, name: str, rows: Step, keys: Sequence[str] = ()) -> None:
        assert self._shelf is not None
        self._drafts[name] = Draft(self, self._workspace, self._shelf, Listing(self.columns(rows)))
        self.append(name, rows)

    def append(self, name: str, rows: Step) -> None:
        self._drafts[name].append(rows)

    def update(self, name: str, rows: Table, key: str, columns: Sequence[str]) -> None:
        self._drafts[name].update(rows, key, columns)

    def delete(self, name: str, rows: Table, keys: Sequence[str]) -> None:
        self._drafts[name].delete(rows, keys)

    def drop(self, name: str) -> None:
        self._drafts.pop(name, None)

    def define(self, statement: Step) -> None:
        raise self.lacks(
            "A stored view or function", "Call createOrReplaceTempView() on a reader's result."
        )


def _overtaken() -> ImscError:
    return ImscError(
        "Another run changed this model while this one was under way, so nothing of this one was "
        "stored. Run it again."
    )


def _reason(error: Exception) -> str:
    """The message, without the statement, the plan or Java's stack."""
    text = error.java_exception.toString() if isinstance(error, Py4JJavaError) else str(error)
    return str(text).strip().partition("\n")[0]
