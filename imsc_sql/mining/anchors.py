"""IMSC for each anchor: the default way to refresh, and the way of every new mine.

Every stored count is exact, and no other itemset under an anchor is above that anchor's bound.
While all bounds are below min_count, every frequent itemset is therefore stored.
"""

from dataclasses import dataclass

from imsc_sql.mining import limits
from imsc_sql.mining.counting import Counter
from imsc_sql.mining.families import Families, mine_families
from imsc_sql.mining.outcome import Changes, Outcome, counted_changes, crossings
from imsc_sql.mining.thresholds import Reserve
from imsc_sql.store.model import State
from imsc_sql.store.revisions import Revision
from imsc_sql.templates import Table

_ANCHOR_COLUMNS = ["code", "count", "ceiling"]


@dataclass(frozen=True)
class _Totals:
    """Of some anchors and their families, after the delta is counted."""

    bound: int
    stored: int
    frequent: int
    winners: int
    losers: int
    longest: int
    have_sunk: int
    candidates: int
    have_moved: int

    @classmethod
    def of(cls, counter: Counter, anchors: Table) -> "_Totals":
        totals = counter.engine.row("mining/bound_totals", anchors=anchors)
        return cls(*(int(total or 0) for total in totals))


def refresh(counter: Counter, old: State, stored: Table, reserve: Reserve) -> Outcome:
    engine, min_count = counter.engine, reserve.min_count

    # 1. Count the delta. Stored itemsets get their new counts, and ceilings rise.
    counts = counter.in_delta(stored)
    itemsets = engine.step("mining/recounted", stored=stored, counts=counts)
    anchors = engine.scratch(
        "mining/bounds",
        items=counter.delta.items,
        itemsets=itemsets,
        counts=counts,
        one_ceiling=old.ceiling if old.has_one_ceiling else None,
        old_min_count=old.min_count,
        reserve=reserve,
        exclude=counter.settings.exclude,
        item_type=counter.delta.holdings.item_type,
    )
    totals = _Totals.of(counter, anchors)
    recounts = counts and engine.select(counts, ["id", "count"], "id is not null")
    moved = engine.select(anchors, _ANCHOR_COLUMNS, "has_moved")
    has_sunk = f"count < {reserve.keep_from}"

    # 2. Branch on CPT, which is min_count less an anchor's bound.
    if min_count - totals.bound > 0:
        limits.check_itemsets(counter.settings, totals.frequent, totals.longest)
        sunk = engine.select(itemsets, ["id"], has_sunk)
        dropped = engine.materialize(sunk) if totals.have_sunk else None
        crossed = crossings(counter, old, min_count, kept=itemsets)
        return Outcome(
            Revision(moved if totals.have_moved else None, recounts, dropped),
            Changes(crossed, totals.winners, totals.losers),
            totals.bound,
            totals.candidates,
        )

    # 3. Mine the due anchors, and those that soon would be, since the scan is paid for.
    is_worth_a_family = f"ceiling is null and bound >= {reserve.extend_from}"
    is_due = f"(bound >= {reserve.nearly_due} or ({is_worth_a_family}))"
    due = engine.select(anchors, where=is_due)
    quiet = engine.select(anchors, where=f"not {is_due}")
    rest = _Totals.of(counter, quiet)
    families = mine_families(counter, due, reserve, rest.frequent, rest.stored)
    fresh, ceilings, bound = _gathered(counter, families)

    itemsets = engine.step("mining/under", itemsets=itemsets, anchors=due)
    crossed = crossings(
        counter,
        old,
        min_count,
        kept=engine.select(itemsets, where="not is_under"),
        replaced=engine.select(itemsets, where="is_under"),
        fresh=fresh,
    )
    dropped = engine.materialize(engine.select(itemsets, ["id"], f"{has_sunk} or is_under"))
    moved = engine.select(quiet, _ANCHOR_COLUMNS, "has_moved")
    return Outcome(
        Revision(engine.union([moved, ceilings]), recounts, dropped, fresh),
        counted_changes(counter, crossed),
        max(rest.bound, bound),
        rest.candidates + families.candidates,
        families.candidates,
    )


def mine(counter: Counter, old: State, stored: Table | None, reserve: Reserve) -> Outcome:
    """Step 3 with every anchor due. `stored` are the old itemsets, if they can be compared."""
    engine = counter.engine
    items = engine.materialize(engine.select(counter.delta.items))
    wanted = counter.wanted(items)
    due = engine.select(wanted, where=f"count >= {reserve.extend_from}")
    families = mine_families(counter, due, reserve)
    fresh, ceilings, bound = _gathered(counter, families)
    unmined = engine.select(wanted, where=f"count < {reserve.extend_from}")
    highest_unmined = engine.aggregate(unmined, "coalesce(max(count), 0)")

    replaced = stored and engine.select(
        stored, ["items", "count as old_count", "cast(null as bigint) as count"]
    )
    crossed = crossings(
        counter, old, reserve.min_count, replaced=replaced, fresh=fresh, is_first=not stored
    )
    changes = (
        counted_changes(counter, crossed, needs_old_counts=False)
        if stored
        else Changes(crossed, families.frequent, old.itemsets)
    )
    anchors = engine.step("mining/with_ceilings", items=items, ceilings=ceilings)
    return Outcome(
        Revision(anchors, fresh=fresh, replaces_all=True),
        changes,
        max(bound, highest_unmined),
        families.candidates,
        families.candidates,
    )


def _gathered(counter: Counter, families: Families) -> tuple[Table, Table, int]:
    """The new itemsets, their anchors with ceilings, and the highest bound."""
    engine = counter.engine
    fresh = engine.union(families.itemsets)
    ceilings = engine.materialize(engine.select(engine.union(families.ceilings)))
    (bound,) = engine.row("mining/highest_bound", ceilings=ceilings, itemsets=fresh)
    return fresh, ceilings, bound
