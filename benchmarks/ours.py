"""Our side: timed calls of maintain() on a database on disk, commit included."""

import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb

import imsc_sql
from benchmarks.data import Digest, digest, tiny_database
from benchmarks.harness import peak_memory, timed, wants_repeat

COLUMNS = {"basket": "basket", "item": "item"}


@dataclass(frozen=True)
class Call:
    arguments: Mapping[str, Any]
    preparation: Sequence[str] = ()
    """What the user does to their own tables first. As for the peers, it is outside the clock."""


@dataclass(frozen=True)
class OurResult:
    seconds: list[float]
    """Of each call."""
    runs: list[imsc_sql.Run]
    peak_memory: int
    digest: Digest
    database: Path
    """As the calls left it."""


def run_calls(start: Path, copy: Path, calls: Sequence[Call], repeats: int) -> OurResult:
    """Make the calls on a copy of a database. For a process of its own."""
    _warm_up()
    tries: list[list[tuple[float, imsc_sql.Run]]] = []
    totals: list[float] = []
    while wants_repeat(totals, repeats):
        shutil.copyfile(start, copy)
        with duckdb.connect(copy) as con:
            tries.append([_make(con, call) for call in calls])
        totals.append(sum(seconds for seconds, _ in tries[-1]))
    peak = peak_memory()
    seconds, runs = zip(*tries[totals.index(min(totals))], strict=True)
    with duckdb.connect(copy, read_only=True) as con:
        found = imsc_sql.itemsets(con, "sales").select("items, count").fetchall()
    return OurResult(list(seconds), list(runs), peak, digest(found), copy)


def _make(con: Any, call: Call) -> tuple[float, imsc_sql.Run]:
    for statement in call.preparation:
        con.execute(statement)
    return timed(imsc_sql.maintain, con, "sales", **call.arguments)


def _warm_up() -> None:
    with tiny_database() as con:
        imsc_sql.maintain(con, "sales", min_support=0.5, **COLUMNS)
        _make(con, Call({}, ["insert into sales select basket + 8, item from sales"]))
