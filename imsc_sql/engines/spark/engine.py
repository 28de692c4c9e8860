"""The engine protocol on Spark, which has no transactions: a run commits a new version.

One engine serves classic and Spark Connect sessions, through the interfaces that they share.
"""

import re
import threading
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from secrets import token_hex
from typing import Any

from pyspark.errors import AnalysisException
from pyspark.sql import DataFrame, SparkSession

from imsc_sql.engines.base import Column, Engine, Row, UserTable
from imsc_sql.engines.spark.segments import StoredTable
from imsc_sql.engines.spark.statements import VIEW_PREFIX, Statements
from imsc_sql.engines.spark.storage import Storage, is_classic, storage_at
from imsc_sql.engines.spark.versions import NextVersion, Segment, TableFiles, Versions, folder_of
from imsc_sql.errors import ImscError, warn
from imsc_sql.templates import Step, Table

ROOT_SETTING = "spark.imsc.dir"
SCRATCH_SETTING = "spark.imsc.scratchDir"

_DEFAULT_FOLDER = "imsc.models"  # No table's folder has a dot in its name.

# Runs in one process queue up. Between processes, at most one commits.
_writers: defaultdict[str, threading.RLock] = defaultdict(threading.RLock)


class SparkEngine(Engine):
    dialect = "spark"
    title = "Spark"

    def __init__(self, session: Any) -> None:
        # The two kinds of session share no base class.
        if not any(kind.__name__ == "SparkSession" for kind in type(session).__mro__):
            raise ImscError(
                f"The first argument must be a Spark session, not a {type(session).__name__}. "
                "Pass data as source=..."
            )
        self.session = session
        self._counts: dict[Table, int] = {}
        self._next: NextVersion | None = None
        with self._explaining("open"):
            self._root = session.conf.get(ROOT_SETTING, None) or (
                f"{session.conf.get('spark.sql.warehouse.dir')}/{_DEFAULT_FOLDER}"
            )
            scratch_root = session.conf.get(SCRATCH_SETTING, None) or self._root
        self._statements = Statements(session, scratch_root)

    # Running templates

    def _fetch(self, sql: str) -> list[Row]:
        return [tuple(row) for row in self._statements.prepare(sql).collect()]

    def materialize(self, step: Step) -> Table:
        with self._running(step):
            name, self._counts[name] = self._statements.materialize(step.sql)
        return name

    def count(self, table: Table) -> int:
        return self._counts[table] if table in self._counts else super().count(table)

    def result(self, step: Step) -> DataFrame:
        with self._explaining(step.name):
            return self._statements.standalone(step.sql)

    def _explain(self, error: Exception, step: Step) -> BaseException | None:
        if not _is_sparks(error):
            return None
        if _has_stopped(self.session, error):
            return ImscError("This Spark session has been stopped. Start a new one.")
        # The other run may have removed files that this one was reading or writing.
        with suppress(Exception):
            if self._next and self._next.is_overtaken():
                return _overtaken()
        return ImscError(f"Spark failed in step {step.name}: {_reason(error)}")

    @contextmanager
    def _explaining(self, name: str) -> Iterator[None]:
        """For work that runs no statement, and so is not traced."""
        try:
            yield
        except Exception as error:
            if explained := self._explain(error, Step(name, "")):
                raise explained from error
            raise

    # The user's data

    def find_table(self, name: str) -> UserTable | None:
        for parts in self._readings(name):
            reference = ".".join(map(self.quote, parts))
            with self._explaining("source"):
                if self._exists(reference):
                    table = self._statements.name_users(self.session.table(reference))
                    return UserTable(table, self._statements.is_plain_scan(table))
        return None

    def _exists(self, reference: str) -> bool:
        try:
            return bool(self.session.catalog.tableExists(reference))
        except AnalysisException:
            return False  # No table could have such a name.

    def table_names(self) -> list[str]:
        with self._explaining("table_names"):
            names = [table.tableName for table in self.session.sql("show tables").collect()]
        return sorted(name for name in names if not name.startswith(VIEW_PREFIX))

    def columns(self, table: Table) -> list[Column]:
        with self._explaining("source"):
            self._statements.measure(str(table))
            return self._statements.columns(f"select * from {table}")

    def adopt(self, frame: Any) -> Table:
        with self._explaining("source"):
            if type(frame).__module__.partition(".")[0] in {"pandas", "pyarrow"}:
                frame = self.session.createDataFrame(frame)
            if not isinstance(frame, DataFrame):
                raise self.lacks(
                    f"A {type(frame).__name__} as source",
                    "Pass a table's name, a SELECT, or a Spark, pandas or Arrow frame.",
                )
            if frame.isStreaming:
                raise self.lacks(
                    "A streaming DataFrame as source",
                    "Pass each batch as increment in foreachBatch.",
                )
            if frame.sparkSession is not self.session:
                frame = self._in_this_session(frame)
            return self._statements.name_users(frame)

    def _in_this_session(self, frame: DataFrame) -> DataFrame:
        """A frame of another session, such as a batch of a stream."""
        if not (is_classic(self.session) and is_classic(frame.sparkSession)):
            raise self.lacks(
                "With Spark Connect, a DataFrame of another session",
                "Pass its own, frame.sparkSession, as the first argument.",
            )
        name = f"{VIEW_PREFIX}{token_hex(8)}"
        schema = self.quote(self.session.conf.get("spark.sql.globalTempDatabase"))
        frame.where("'imsc' = 'imsc'").createGlobalTempView(name)  # See name_users().
        try:
            moved: DataFrame = self.session.table(f"{schema}.{name}")
        finally:
            self.session.catalog.dropGlobalTempView(name)
        return moved

    # Scopes

    @contextmanager
    def reading(self) -> Iterator[None]:
        scope = ExitStack()
        with self._explaining("open"):
            scope.enter_context(self._statements.scope())
        try:
            yield
        finally:
            vars(self).pop("_tables", None)
            with _warning("Scratch tables or settings of this call may remain"):
                scope.close()

    @contextmanager
    def writing(self, model: str) -> Iterator[None]:
        folder = folder_of(model)
        with self.reading(), _writers[f"{self._root}/{folder}"]:
            with self._explaining("open"):
                versions = Versions(self._storage)
            self._tables = self._tables_in(versions)
            self._next = versions.next(folder)
            try:
                yield
                self._commit(self._next)
            finally:
                self._next = None

    def _commit(self, version: NextVersion) -> None:
        manifest = {
            name: self._write(version, name, table)
            for name, table in self._tables.items()
            if table.folder == self._segments_of(version.folder)
        }
        url = self._storage.url(version.folder)
        with self._running(Step("commit", f"-- commit the next version of {url}")):
            if not version.commit(manifest):
                raise _overtaken()
        with _warning(f"The run is stored, but older files in {url} remain"):
            version.tidy(manifest)

    def _write(self, version: NextVersion, name: str, table: StoredTable) -> TableFiles:
        rows = table.unwritten()
        if rows is None:
            return table.kept
        segment = version.new_name()
        path = f"{version.folder}/segments/{segment}"
        casts = [f"cast({each.name} as {each.type}) as {each.name}" for each in table.kept.columns]
        with self._running(Step(f"write {name}", rows.sql)):
            frame = self._statements.prepare(f"select {', '.join(casts)} from {rows}")
            frame.write.parquet(self._storage.url(path))
            size = self._storage.size(path)
        return replace(table.kept, segments=[*table.kept.segments, Segment(segment, size)])

    # The stored tables

    @cached_property
    def _storage(self) -> Storage:
        return storage_at(self.session, self._root)

    @cached_property
    def _tables(self) -> dict[str, StoredTable]:
        with self._explaining("open"):
            return self._tables_in(Versions(self._storage))

    def _tables_in(self, versions: Versions) -> dict[str, StoredTable]:
        return {
            name: StoredTable(self, self._statements, self._segments_of(folder), files)
            for folder, manifest in versions.manifests.items()
            for name, files in manifest.items()
        }

    def _segments_of(self, folder: str) -> str:
        return self._storage.pattern(f"{folder}/segments")

    def stored_names(self) -> set[str]:
        return set(self._tables)

    def stored(self, name: str) -> Table:
        with self._explaining("open"):
            return self._tables[name].table()

    def replace(self, name: str, rows: Step, keys: Sequence[str] = ()) -> None:
        assert self._next
        with self._explaining(rows.name):
            files = TableFiles(self._statements.columns(rows.sql))
        folder = self._segments_of(self._next.folder)
        self._tables[name] = StoredTable(self, self._statements, folder, files)
        self.append(name, rows)

    def append(self, name: str, rows: Step) -> None:
        self._tables[name].append(rows)

    def update(self, name: str, rows: Table, key: str, columns: Sequence[str]) -> None:
        self._tables[name].update(rows, key, columns)

    def delete(self, name: str, rows: Table, keys: Sequence[str]) -> None:
        self._tables[name].delete(rows, keys)

    def drop(self, name: str) -> None:
        self._tables.pop(name, None)

    def define(self, statement: Step) -> None:
        raise self.lacks(
            "A stored view or function", "Call createOrReplaceTempView() on a reader's result."
        )


def _overtaken() -> ImscError:
    return ImscError(
        "Another run changed this model while this one was under way, so nothing of this one was "
        "stored. Run it again."
    )


@contextmanager
def _warning(message: str) -> Iterator[None]:
    """For cleaning up, whose failure must not hide the outcome of the call."""
    try:
        yield
    except Exception as error:
        if not _is_sparks(error):
            raise
        warn(f"{message}: {_reason(error)}")


def _is_sparks(error: Exception) -> bool:
    """By name, because each kind of session can be installed without the other's libraries."""
    package = type(error).__module__.partition(".")[0]
    return package in {"pyspark", "py4j", "grpc"} or isinstance(error, OSError)


def _reason(error: Exception) -> str:
    """The message, without the statement, the plan or Java's stack."""
    text = re.sub(r"\AAn error occurred while calling \S+\n: ", "", str(error))
    return text.strip().partition("\n")[0]


def _has_stopped(session: SparkSession, error: Exception) -> bool:
    if not is_classic(session):
        return bool(re.search("NO_ACTIVE_SESSION|SESSION_CLOSED", str(error)))
    try:
        return not session.sparkContext.applicationId
    except AttributeError:  # A context that has stopped has let go of its JVM object.
        return True
