"""The record of each run, and of its winners and losers."""

import time
from dataclasses import dataclass

from imsc_sql.engines import Engine
from imsc_sql.store.model import Model
from imsc_sql.templates import Table

KEPT_RUNS = 30
KEPT_CHANGES = 1_000_000


@dataclass(frozen=True)
class Run:
    """What one call of maintain() did."""

    model: str
    run: int
    scenario: str
    """'mine', 'IMSC1', 'IMSC2', 'IMSC3' or 'unchanged'."""
    baskets: int
    added: int
    removed: int
    min_support: float | None
    """None when the threshold is a min_count."""
    min_count: int
    cpt: int | None
    """The candidate pruning threshold; None for a mine."""
    itemsets: int
    winners: int
    persistent: int
    losers: int
    candidates: int
    history_candidates: int
    seconds: float


def record(engine: Engine, model: Model, run: Run) -> None:
    row = engine.step("store/run", run=run, finished_microseconds=time.time_ns() // 1000)
    write = engine.replace if run.run == 1 else engine.append
    write(model.table("runs"), row)


def kept_change_sizes(sizes: list[int]) -> list[int]:
    """The newest runs whose changes fit the bounds. The last run's are kept whatever their size."""
    kept = sizes[-KEPT_RUNS:]
    while sum(kept[:-1]) > KEPT_CHANGES:
        del kept[0]
    return kept


def record_changes(engine: Engine, before: Model, after: Model, changes: Table) -> None:
    name = after.table("changes")
    rows = engine.select(changes)
    if after.state.oldest_change == after.state.run:
        engine.replace(name, rows)
        return
    expired = after.state.oldest_change - before.state.oldest_change
    if any(before.state.change_sizes[:expired]):
        runs = engine.select(
            engine.stored(name), ["distinct run"], f"run < {after.state.oldest_change}"
        )
        engine.delete(name, runs, ["run"])
    if after.state.change_sizes[-1]:
        engine.append(name, rows)
