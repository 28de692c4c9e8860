"""The settings that a call needs. It sets them in the user's session, and puts them back after.

Neither kind of session has a public way to make a copy that keeps the user's views and functions.
"""

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from secrets import token_hex

from pyspark.sql import SparkSession

ONE_TASK_BYTES = 16 * 2**20
"""A statement whose inputs each take no more memory than this runs as a single task."""

_INTERPRETED_BYTES = 2**18
"""Up to here, compiling a statement takes longer than interpreting it."""
_BYTES_PER_PARTITION = 16 * 2**20

_PARTITIONS = "spark.sql.shuffle.partitions"
# Off unless the user has set them. Literals stay text, and a lost file is never fewer baskets.
_KEPT_OFF = [
    "spark.sql.parser.escapedStringLiterals",
    "spark.sql.ansi.enforceReservedKeywords",
    "spark.sql.files.ignoreMissingFiles",
    "spark.sql.files.ignoreCorruptFiles",
]
_ALWAYS = {
    "spark.sql.variable.substitute": "false",
    "spark.sql.parquet.datetimeRebaseModeInWrite": "CORRECTED",
    "spark.sql.parquet.outputTimestampType": "TIMESTAMP_MICROS",
    "spark.sql.constraintPropagation.enabled": "false",
    "spark.sql.objectHashAggregate.sortBased.fallbackThreshold": str(2**16),
    "spark.sql.ui.explainMode": "simple",
}
# With every input in one partition, this plan has no shuffle, no broadcast and so no second job.
_ONE_TASK = {
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.autoBroadcastJoinThreshold": "-1",
    "spark.sql.maxSinglePartitionBytes": str(2**63 - 1),
    _PARTITIONS: "1",
}
_INTERPRETED = _ONE_TASK | {
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
}

# Calls on one session take turns, or one would take the other's settings for the user's. Several
# Python objects may stand for a session, so it is marked by a setting that names the call.
_CALL = "spark.imsc.call"
_threads: dict[str | None, int] = {}
_turn = threading.Condition()


class Configuration:
    def __init__(self, session: SparkSession, call: str) -> None:
        self._session = session
        self._users = dict(session.conf.getAll)
        self._always = _ALWAYS | {key: "false" for key in _KEPT_OFF if key in self._users}
        self._always[_CALL] = call
        self._changed: dict[str, str] = {}
        self._most_partitions = session.conf.get(_PARTITIONS) or ""

    @cached_property
    def cores(self) -> int:
        numbers = self._session.range(2**16).selectExpr("spark_partition_id() as place")
        return int(numbers.selectExpr("max(place) + 1").collect()[0][0])

    def suit(self, size: int) -> None:
        """Set the session up for a statement whose largest input takes so many bytes."""
        if size <= ONE_TASK_BYTES:
            settings = _INTERPRETED if size <= _INTERPRETED_BYTES else _ONE_TASK
        else:
            wanted = size // _BYTES_PER_PARTITION
            most = int(self._most_partitions) if self._most_partitions.isdecimal() else wanted
            settings = {_PARTITIONS: str(max(2 * self.cores, min(wanted, most)))}
        self.change_to(self._always | settings)

    def change_to(self, settings: Mapping[str, str]) -> None:
        """Leave the session with the user's settings, but for these."""
        for key in self._changed.keys() - settings.keys():
            if key in self._users:
                self._session.conf.set(key, self._users[key])
            else:
                self._session.conf.unset(key)
            del self._changed[key]
        for key, value in settings.items():
            if self._changed.get(key) != value:
                self._changed[key] = value
                self._session.conf.set(key, value)


@contextmanager
def configured(session: SparkSession) -> Iterator[Configuration]:
    call, thread = token_hex(8), threading.get_ident()
    with _turn:
        _turn.wait_for(lambda: _threads.get(session.conf.get(_CALL, None), thread) == thread)
        configuration = Configuration(session, call)
        configuration.change_to({_CALL: call})
        _threads[call] = thread
    try:
        configuration.suit(0)
        yield configuration
    finally:
        with _turn:
            del _threads[call]
            _turn.notify_all()
            configuration.change_to({})
