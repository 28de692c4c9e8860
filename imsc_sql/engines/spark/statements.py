"""Runs SQL over frames: the user's, the stored segments, and scratch tables."""

import re
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import pairwise
from secrets import token_hex

import sqlglot
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.types import ArrayType, DataType, MapType, StructType

from imsc_sql.engines.base import Column
from imsc_sql.engines.spark import configuration
from imsc_sql.engines.spark.storage import PREFIX, Storage, is_classic, storage_at

VIEW_PREFIX = "imsc_scratch_"

_CHECKPOINT_BYTES = 2**30
"""From larger inputs, rows go straight to files: a checkpoint cannot be freed on demand."""
_UNKNOWN_BYTES = 2**60
"""Spark gives more than this where it has no estimate."""
_FILE_EXPANSION = 8
"""Roughly how much more room rows take in memory than in a file."""
_VALUES_PER_ROW = 2
"""What a row costs besides its values."""
_STALE_SECONDS = 7 * 24 * 3600
"""Scratch files of this age were left by a call that was killed."""


class Statements:
    """Within `scope`, frames become temporary views. Outside it, the session is left untouched."""

    def __init__(self, session: SparkSession, scratch_root: str) -> None:
        self._session, self._scratch_root = session, scratch_root
        self._frames: dict[str, DataFrame] = {}
        self._bytes: dict[str, int] = {}
        """The size in memory of each input, by the text that stands for it in a statement."""
        self._views: set[str] = set()
        self._configuration: configuration.Configuration | None = None
        self._scratch: tuple[Storage, str] | None = None
        self._cleanup = ExitStack()

    @contextmanager
    def scope(self) -> Iterator[None]:
        try:
            with configuration.configured(self._session) as self._configuration, self._cleanup:
                self._may_checkpoint = _may_checkpoint(self._session)
                yield
        finally:
            self._configuration = self._scratch = None
            for each in (self._frames, self._bytes, self._views):
                each.clear()

    # Naming inputs

    def name(self, frame: DataFrame, size: int) -> str:
        name = f"{VIEW_PREFIX}{token_hex(8)}"
        self._frames[name], self._bytes[name] = frame, size
        return name

    def name_users(self, frame: DataFrame) -> str:
        # Dropping a view uncaches the same plan, so this one must differ from the user's.
        name = self.name(frame.where("'imsc' = 'imsc'"), 0)
        self._bytes[name] = _largest_input(self._plans(f"select * from {name}"))
        return name

    def name_files(self, patterns: Sequence[str], columns: Sequence[Column], size: int) -> str:
        """Name Parquet files of `size` bytes. Given the columns, Spark needs no job for that."""
        schema = ", ".join(f"`{column.name}` {column.type}" for column in columns)
        reader = self._session.read.options(ignoreMissingFiles=False, ignoreCorruptFiles=False)
        frame, size = reader.schema(schema).parquet(*patterns), size * _FILE_EXPANSION
        return self.name(frame.coalesce(1) if size <= configuration.ONE_TASK_BYTES else frame, size)

    def measure(self, table: str) -> None:
        """Learn how much a user's SELECT reads."""
        if not self.input_sizes(table):
            self._bytes[table] = _largest_input(self._plans(f"select * from {table}"))

    def input_sizes(self, sql: str) -> list[int]:
        return [size for text, size in self._bytes.items() if text in sql]

    def is_plain_scan(self, name: str) -> bool:
        """Whether a frame is just files, which were listed when it was named."""
        plans = self._plans(f"select * from {name}")
        return bool(re.match(r".*\nRelation .*\n\n.*FileScan .* InMemoryFileIndex", plans, re.S))

    def _plans(self, sql: str) -> str:
        return str(self._query(f"explain cost {sql}").collect()[0][0])

    # Running

    def columns(self, sql: str) -> list[Column]:
        return [Column(field.name, _spelled(field.dataType)) for field in self._query(sql).schema]

    def prepare(self, sql: str) -> DataFrame:
        """A query, with the session set up for the size of its inputs until the next one."""
        if self._configuration:
            self._configuration.suit(max(self.input_sizes(sql), default=0))
        return self._query(sql)

    def standalone(self, sql: str) -> DataFrame:
        """A query that needs no view and no setting: Spark Connect parses it at every use."""
        sql = _TOKENS.sub(_plain_text, sql)
        frames = {name: frame for name, frame in self._frames.items() if name in sql}
        if frames:
            sql = sql.replace("{", "{{").replace("}", "}}")
            sql = re.sub("|".join(frames), r"{\g<0>}", sql)
        return self._session.sql(sql, args=None, **frames)

    def _query(self, sql: str) -> DataFrame:
        if not self._configuration:
            return self.standalone(sql)
        for name in self._frames.keys() - self._views:
            if name in sql:
                self._views.add(name)
                self._cleanup.callback(self._session.catalog.dropTempView, name)
                self._frames[name].createTempView(name)
        return self._session.sql(sql)

    # Scratch tables

    def materialize(self, sql: str) -> tuple[str, int]:
        """Run a query and keep its rows. Returns their name and number.

        A local checkpoint is much the quickest, but it is lost with its executor. A cache would
        be computed again, and rows that were numbered could then get other numbers.
        """
        assert self._configuration
        frame, largest = self.prepare(sql), max(self.input_sizes(sql), default=0)
        if not self._may_checkpoint or _CHECKPOINT_BYTES < largest < _UNKNOWN_BYTES:
            return self._as_files(frame)
        frame = frame.localCheckpoint(eager=False)
        rows, size = _measured(frame)
        if size > configuration.ONE_TASK_BYTES:
            if largest <= configuration.ONE_TASK_BYTES:
                frame = frame.repartition(self._configuration.cores)
            return self._as_files(frame)
        # The limit tells the planner the size. A checkpoint keeps the estimate for its query,
        # which for a join is the product of the sides, so no small table would be broadcast.
        return self.name(frame.coalesce(1).limit(rows), size), rows

    def _as_files(self, frame: DataFrame) -> tuple[str, int]:
        if not self._scratch:
            storage = storage_at(self._session, self._scratch_root)
            self._scratch = storage, f"scratch/{PREFIX}{int(time.time())}-{token_hex(8)}"
            self._cleanup.callback(_remove_scratch, *self._scratch)
        storage, folder = self._scratch
        path = f"{folder}/{token_hex(8)}"
        frame.write.parquet(storage.url(path))
        frame = self._session.read.schema(frame.schema).parquet(storage.pattern(path))
        rows, size = _measured(frame)
        is_small = size <= configuration.ONE_TASK_BYTES
        return self.name(frame.coalesce(1) if is_small else frame, size), rows


def _may_checkpoint(session: SparkSession) -> bool:
    if str(session.conf.get("spark.dynamicAllocation.enabled", None)).strip().lower() == "true":
        return False
    with suppress(PySparkException):
        # The Spark Connect client gives a checkpoint to the active session, whichever made it.
        return is_classic(session) or session.active() is session
    return False


def _remove_scratch(storage: Storage, own: str) -> None:
    for path in storage.contents("scratch"):
        started = re.fullmatch(rf"scratch/{PREFIX}([0-9]+)-\w+", path)
        if path == own or (started and int(started[1]) < time.time() - _STALE_SECONDS):
            storage.remove(path)


def _measured(frame: DataFrame) -> tuple[int, int]:
    """The number of its rows, and roughly their size in memory."""
    kinds = frame.dtypes
    lists = [name.replace("`", "``") for name, kind in kinds if kind.startswith("array")]
    sums = (f"sum(array_size(`{name}`))" for name in lists)
    ((rows, *members),) = frame.selectExpr("count(*)", *sums).collect()
    return rows, 8 * (rows * (len(kinds) + _VALUES_PER_ROW) + sum(filter(None, members)))


def _largest_input(plans: str) -> int:
    """The size in memory of the largest leaf in EXPLAIN COST. Only speed depends on it."""
    nodes = re.findall(r"^([ :+-]*)(.*)sizeInBytes=([\d.E+]+) (\w)", plans, re.M)
    sizes = [
        float(number) * 1024 ** "BKMGTPE".index(unit) * (1 if "RDD" in text else _FILE_EXPANSION)
        for (indent, text, number, unit), (next_indent, *_) in pairwise([*nodes, [""] * 4])
        if len(next_indent) <= len(indent)
    ]
    return int(min(max(sizes, default=_UNKNOWN_BYTES), _UNKNOWN_BYTES))


_TOKENS = re.compile(r"--[^\n]*|`[^`]*`|'(?:[^'\\]|\\.)*'", re.S)


def _plain_text(token: re.Match[str]) -> str:
    """Spell in hex a literal whose meaning depends on the session's settings."""
    if not token[0].startswith("'") or not re.search(r"\\|\$\{", token[0]):
        return token[0]
    return f"string(x'{sqlglot.tokenize(token[0], 'spark')[0].text.encode().hex()}')"


def _spelled(kind: DataType) -> str:
    """As Spark's SQL spells a type, which is how stored models have it."""
    if isinstance(kind, ArrayType):
        return f"ARRAY<{_spelled(kind.elementType)}>"
    if isinstance(kind, MapType):
        return f"MAP<{_spelled(kind.keyType)}, {_spelled(kind.valueType)}>"
    if isinstance(kind, StructType):
        fields = (
            f"{_field_name(field.name)}: {_spelled(field.dataType)}"
            + ("" if field.nullable else " NOT NULL")
            for field in kind
        )
        return f"STRUCT<{', '.join(fields)}>"
    return kind.simpleString().upper()


def _field_name(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z_]\w*", name, re.A) else f"`{name.replace('`', '``')}`"
