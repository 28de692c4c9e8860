"""The record of each run, and of its winners and losers."""

import time
from dataclasses import asdict, dataclass
from typing import Any

from imsc_sql.engines import Engine
from imsc_sql.errors import counted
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
    """None when the threshold is a min_count or top_itemsets."""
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

    def _repr_html_(self) -> str:
        from imsc_sql.display.markup import html_record

        return html_record(summary_of(self), asdict(self).items(), is_folded=True)

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(summary_of(self))


def summary_of(run: Run) -> str:
    return f"{run.model}: run {run.run}, {run.scenario}: {figures_of(run)}"


def figures_of(run: Run) -> str:
    baskets, itemsets = counted(run.baskets, "basket"), counted(run.itemsets, "itemset")
    if run.run > 1 and run.scenario != "unchanged":
        baskets += f" (+{run.added:,} -{run.removed:,})"
        itemsets += f" (+{run.winners:,} -{run.losers:,})"
    return f"{baskets}, {itemsets} with a count of {run.min_count:,} or more, {run.seconds:.2f} s"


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


def record_changes(engine: Engine, before: Model, after: Model, changes: Table | None) -> None:
    """In a first run every frequent itemset is a winner, so its changes are not written until the
    second run is about to alter those itemsets."""
    name, state = after.table("changes"), after.state
    rows = changes and engine.step("store/changes", changes=changes, run=state.run)
    if rows and state.oldest_change == state.run:
        engine.replace(name, engine.select(rows, where="false") if state.run == 1 else rows)
        return
    if before.state.run == 1 and before.format != 1 and before.state.itemsets:
        first = engine.select(
            engine.stored(before.table("itemsets")),
            ["items", "true as is_winner", "cast(0 as bigint) as old_count", "count as new_count"],
            f"count >= {before.state.min_count}",
        )
        engine.append(name, engine.step("store/changes", changes=first, run=1))
    expired = state.oldest_change - before.state.oldest_change
    if any(before.state.change_sizes[:expired]):
        runs = engine.select(engine.stored(name), ["distinct run"], f"run < {state.oldest_change}")
        engine.delete(name, runs, ["run"])
    if rows and state.change_sizes[-1]:
        engine.append(name, rows)
