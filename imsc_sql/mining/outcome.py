"""What mining hands back, and how its winners and losers are found."""

from dataclasses import dataclass

from imsc_sql.mining.counting import Counter
from imsc_sql.store.model import State
from imsc_sql.store.revisions import Revision
from imsc_sql.templates import Step, Table


@dataclass(frozen=True)
class Changes:
    table: Table
    winners: int
    losers: int


@dataclass(frozen=True)
class Outcome:
    revision: Revision
    changes: Changes | None
    min_count: int
    ceiling: int
    """No itemset that is left unstored has a higher count."""
    candidates: int = 0
    history_candidates: int = 0


def crossings(
    counter: Counter,
    old: State,
    min_count: int,
    *,
    kept: Table | None = None,
    replaced: Table | None = None,
    fresh: Table | None = None,
    is_first: bool = False,
) -> Step:
    """The itemsets that have crossed the threshold: see changes.sql."""
    return counter.engine.step(
        "mining/changes.crossed",
        kept=kept,
        replaced=replaced,
        fresh=fresh,
        is_first=is_first,
        old_min_count=old.min_count,
        min_count=min_count,
    )


def counted_changes(counter: Counter, crossed: Table, needs_old_counts: bool = True) -> Changes:
    """A winner that was not stored gets its old count from its count in the delta."""
    engine, changed = counter.engine, counter.delta.changed
    table = engine.materialize(engine.select(crossed))
    winners, losers, without_old_count = engine.row("mining/totals.of_changes", changes=table)
    if without_old_count and needs_old_counts:
        unknown = engine.select(table, where="old_count is null")
        deltas = changed and counter.of_itemsets(unknown, changed, is_signed=True)
        table = engine.scratch("mining/changes.with_old_counts", changes=table, deltas=deltas)
    return Changes(table, winners, losers)
