"""Our side: timed calls of maintain(), commit included. It uses only what every release has."""

import logging
import shutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

import duckdb

import imsc_sql
from benchmarks.data import Digest, Job, digest, tiny_database
from benchmarks.harness import peak_memory, timed, wants_repeat

COLUMNS = {"basket": "basket", "item": "item"}


@dataclass(frozen=True)
class Call:
    arguments: Mapping[str, Any]
    preparation: Sequence[str] = ()
    """What the user does to their own tables first. As for the peers, it is outside the clock."""
    is_timed: bool = True


class Measure(NamedTuple):
    """Of one call."""

    seconds: float
    statements: int
    has_read_history: bool
    scenario: str
    baskets: int
    added: int
    min_count: int


@dataclass(frozen=True)
class OurResult:
    calls: list[Measure]
    digest: Digest
    """Of the itemsets after the last call."""
    peak_memory: int = 0
    database: Path | None = None
    """As the calls left it."""

    @property
    def seconds(self) -> float:
        return mean(call.seconds for call in self.calls)

    def part(self, start: int, stop: int | None = None) -> "OurResult":
        return replace(self, calls=self.calls[start:stop])


def first_call(job: Job, has_watermark: bool, preparation: Sequence[str] = ()) -> Call:
    arguments = {**COLUMNS, "min_support": job.support}
    if has_watermark:
        arguments["watermark"] = job.column
    if job.window:
        arguments |= {"event_time": job.column, "keep_last": job.window}
    return Call(arguments, preparation)


def later_calls(jobs: Sequence[Job], hint: str | None, table: str | None = None) -> list[Call]:
    """From each job to the next. The hint is 'increment', 'watermark' or none."""
    calls = []
    for before, after in pairwise(jobs):
        arguments: dict[str, object] = {"min_support": after.support}
        preparation, new_rows = [], after.since(before).rows(table)
        if after.first > before.first:
            preparation.append(f"delete from sales where {after.column} < {after.first}")
        if hint == "increment":
            preparation += ["drop table if exists arrivals", f"create table arrivals as {new_rows}"]
            arguments["increment"] = "arrivals"
        elif after.last > before.last:
            preparation.append(f"insert into sales {new_rows}")
        calls.append(Call(arguments, preparation))
    return calls


FORGET_WATERMARK = Call({"watermark": None}, is_timed=False)
"""Lets a series with no hint start from the same first mine as one by watermark."""


def measure(con: Any, execute: Callable[[str], object], calls: Sequence[Call]) -> list[Measure]:
    """Make the calls on any engine."""
    statements: list[logging.LogRecord] = []
    logger = logging.getLogger("imsc_sql.sql")
    logger.setLevel(logging.DEBUG)
    logger.filters = [statements.append]  # It returns None, so that no record goes further.
    measures = []
    for call in calls:
        for statement in call.preparation:
            execute(statement)
        statements.clear()
        seconds, run = timed(imsc_sql.maintain, con, "sales", **call.arguments)
        if call.is_timed:
            has_read = run.history_candidates > 0 or run.scenario == "mine"
            measures.append(
                Measure(
                    seconds,
                    len(statements),
                    has_read,
                    run.scenario,
                    run.baskets,
                    run.added,
                    run.min_count,
                )
            )
    return measures


def run_calls(start: Path, copy: Path, calls: Sequence[Call], repeats: int) -> OurResult:
    """Make the calls on a copy of a DuckDB file. For a process of its own."""
    with tiny_database() as con:
        more = Call({}, ["insert into sales select basket + 8, item from sales"])
        measure(con, con.execute, [Call({**COLUMNS, "min_support": 0.5}), more])
    tries: list[list[Measure]] = []
    totals: list[float] = []
    while wants_repeat(totals, repeats):
        shutil.copyfile(start, copy)
        with duckdb.connect(copy) as con:
            tries.append(measure(con, con.execute, calls))
        totals.append(sum(call.seconds for call in tries[-1]))
    peak = peak_memory()
    with duckdb.connect(copy, read_only=True) as con:
        found = imsc_sql.itemsets(con, "sales").select("items, count").fetchall()
    return OurResult(tries[totals.index(min(totals))], digest(found), peak, copy)
