"""A private copy of the user's session, in which a call keeps its views, settings and scratch rows.

What PySpark has no public way to do with plans is done here, through the JVM.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from pyspark.sql import DataFrame, SparkSession

from imsc_sql.engines.base import Column

ONE_TASK_BYTES = 16 * 2**20
"""A statement whose inputs each take no more memory than this runs as a single task."""

_INTERPRETED_BYTES = 2**18
"""Up to here, compiling a statement takes longer than interpreting it."""
_BYTES_PER_PARTITION = 16 * 2**20
_FEW_ROWS = 500
_VALUES_PER_ROW = 2
"""What a row costs besides its values."""
_FILE_EXPANSION = 8
"""Roughly how much more room rows take in memory than in a file."""

_GLOB_SIGNS = re.compile(r"[][{}*?\\]")
_PHYSICAL = "org.apache.spark.sql.catalyst.plans.physical"

_ALWAYS = {
    # Literals stay text.
    "spark.sql.variable.substitute": "false",
    "spark.sql.parser.escapedStringLiterals": "false",
    "spark.sql.ansi.enforceReservedKeywords": "false",
    # A lost file is an error, never fewer baskets.
    "spark.sql.files.ignoreMissingFiles": "false",
    "spark.sql.files.ignoreCorruptFiles": "false",
    "spark.sql.parquet.datetimeRebaseModeInWrite": "CORRECTED",
    "spark.sql.parquet.outputTimestampType": "TIMESTAMP_MICROS",
    # Under isolation each copy has its own class loader, and compiles every statement anew.
    "spark.sql.artifact.isolation.enabled": "false",
    "spark.sql.constraintPropagation.enabled": "false",
    "spark.sql.objectHashAggregate.sortBased.fallbackThreshold": str(2**16),
    "spark.sql.ui.explainMode": "simple",
}
# With every input in one partition, this plan has no shuffle, no broadcast and so no second job.
_ONE_TASK = {
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.autoBroadcastJoinThreshold": "-1",
    "spark.sql.maxSinglePartitionBytes": str(2**63 - 1),
    "spark.sql.shuffle.partitions": "1",
}
_INTERPRETED = _ONE_TASK | {
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
}


class Workspace:
    def __init__(self, user: SparkSession) -> None:
        self._user = user
        self._jvm: Any = user._jvm
        self.session = SparkSession(user.sparkContext, user._jsparkSession.cloneSession())
        self._usual = {key: user.conf.get(key) for key in _INTERPRETED}
        self._settings = self._usual | {key: user.conf.get(key) for key in _ALWAYS}
        self._numbers = count()
        self._checkpoints: list[Any] = []
        self._set(_ALWAYS)

    def name(self, frame: DataFrame) -> str:
        """Make a frame of any session readable from SQL here."""
        name = f"imsc_scratch_{next(self._numbers)}"
        self._bound(self.session, _analyzed(frame)).createOrReplaceTempView(name)
        return name

    def hand_over(self, sql: str) -> DataFrame:
        """A query as a frame of the user's session, which needs none of the views here."""
        return self._bound(self._user, _analyzed(self.session.sql(sql)))

    def prepare(self, sql: str) -> DataFrame:
        """A query, with the session set up for the size of its inputs until the next one."""
        frame = self.session.sql(sql)
        self._set(self._usual | self._settings_for(max(self._input_bytes(frame))))
        return frame

    def columns(self, sql: str) -> list[Column]:
        fields = _each(self._plan_of(sql).output())
        return [Column(field.name(), field.dataType().sql()) for field in fields]

    def is_fixed(self, frame: DataFrame) -> bool:
        """Whether a frame is a plain scan of files, which were listed when it was made."""
        plan = _analyzed(frame)
        while plan.nodeName() in {"SubqueryAlias", "View"}:
            plan = plan.child()
        return (
            plan.nodeName() == "LogicalRelation"
            and _kind(plan.relation()) == "HadoopFsRelation"
            and _kind(plan.relation().location()) == "InMemoryFileIndex"
        )

    def is_constant(self, sql: str) -> bool:
        return all(leaf.nodeName() == "OneRowRelation" for leaf in _leaves(self._plan_of(sql)))

    def read(self, paths: Sequence[str], columns: Sequence[Column], size: int) -> str:
        """Name Parquet folders of `size` bytes. Given the columns, Spark needs no job for that."""
        schema = ", ".join(f"`{column.name}` {column.type}" for column in columns)
        patterns = [_GLOB_SIGNS.sub(r"\\\g<0>", path) for path in paths]
        frame = self.session.read.schema(schema).parquet(*patterns)
        return self.name(frame.coalesce(1) if size * _FILE_EXPANSION <= ONE_TASK_BYTES else frame)

    def write(self, sql: str, columns: Sequence[Column], path: str) -> None:
        casts = ", ".join(
            f"cast({column.name} as {column.type}) as {column.name}" for column in columns
        )
        self.prepare(f"select {casts} from ({sql})").write.parquet(path)

    def keep(self, sql: str) -> tuple[str, int]:
        """Run a query and leave its rows on the executors. Returns their name and number."""
        frame = self.prepare(sql).localCheckpoint(eager=False)
        plan = _analyzed(frame)
        self._checkpoints.append(plan.rdd())
        rows = plan.rdd().count()
        return self.name(self._resized(plan, _bytes_of(frame, rows))), rows

    def release(self) -> None:
        while self._checkpoints:
            # RDD.unpersist() would log a warning for each.
            self._user._jsc.sc().unpersistRDD(self._checkpoints.pop().id(), False)

    def _settings_for(self, size: int) -> dict[str, str]:
        if size <= ONE_TASK_BYTES:
            return _INTERPRETED if size <= _INTERPRETED_BYTES else _ONE_TASK
        least = 2 * self._user.sparkContext.defaultParallelism
        most = int(self._usual["spark.sql.shuffle.partitions"] or least)
        partitions = max(least, min(size // _BYTES_PER_PARTITION, most))
        return {"spark.sql.shuffle.partitions": str(partitions)}

    def _set(self, settings: Mapping[str, str | None]) -> None:
        for key, value in settings.items():
            if value is not None and self._settings.get(key) != value:
                self.session.conf.set(key, value)
                self._settings[key] = value

    def _input_bytes(self, frame: DataFrame) -> Iterator[int]:
        for leaf in _leaves(frame._jdf.queryExecution().optimizedPlan()):
            size = int(str(leaf.stats().sizeInBytes()))
            yield size if leaf.nodeName() == "LogicalRDD" else size * _FILE_EXPANSION

    def _resized(self, checkpoint: Any, size: int) -> DataFrame:
        """A checkpoint that tells the planner its true size.

        It would otherwise keep the estimate for its query, which for a join is the product of the
        sides. No small table would then be broadcast.
        """
        statistics = _analyzed(self.session.range(size // 8 + 1)).stats()  # 8 bytes a row
        # By position, because releases of Spark differ in the arguments that follow these.
        fields = [checkpoint.productElement(place) for place in range(checkpoint.productArity())]
        others = list(_each(checkpoint.otherCopyArgs()))
        fields[2] = getattr(self._jvm, f"{_PHYSICAL}.UnknownPartitioning")(0)
        others[1] = getattr(self._jvm, "scala.Some")(statistics)
        frame = self._bound(self.session, checkpoint.copy(*fields, *others))
        if size <= ONE_TASK_BYTES:
            return frame.coalesce(1)
        cores = self._user.sparkContext.defaultParallelism
        return (
            frame.repartition(cores) if checkpoint.rdd().getNumPartitions() == 1 < cores else frame
        )

    def _plan_of(self, sql: str) -> Any:
        return _analyzed(self.session.sql(sql))

    def _bound(self, session: SparkSession, plan: Any) -> DataFrame:
        dataset = getattr(self._jvm, "org.apache.spark.sql.classic.Dataset")
        return DataFrame(dataset.ofRows(session._jsparkSession, plan), session)


def _bytes_of(frame: DataFrame, rows: int) -> int:
    """Roughly. Only in a table of some size are the lists worth a job to measure."""
    lists = [name for name, kind in frame.dtypes if kind.startswith("array")]
    values = rows * (len(frame.dtypes) + _VALUES_PER_ROW)
    if lists and rows > _FEW_ROWS:
        (sums,) = frame.selectExpr(*(f"sum(array_size(`{name}`))" for name in lists)).collect()
        values += sum(filter(None, sums))
    return 8 * values


def _analyzed(frame: DataFrame) -> Any:
    return frame._jdf.queryExecution().analyzed()


def _kind(value: Any) -> str:
    return str(value.getClass().getSimpleName())


def _leaves(plan: Any) -> Iterator[Any]:
    for part in (plan, *_each(plan.subqueriesAll())):
        yield from _each(part.collectLeaves())


def _each(sequence: Any) -> Iterator[Any]:
    return (sequence.apply(place) for place in range(sequence.size()))
