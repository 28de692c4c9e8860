"""IMSC for each anchor: the default way to refresh, and the way of every new mine.

Every stored count is exact, and no other itemset under an anchor is above that anchor's bound.
While all bounds are below min_count, every frequent itemset is therefore stored.
"""

from dataclasses import dataclass, replace

from imsc_sql.mining.counting import Counter
from imsc_sql.mining.families import Families, mine_families
from imsc_sql.mining.outcome import Changes, Outcome, counted_changes, crossings
from imsc_sql.mining.thresholds import Reserve, Top
from imsc_sql.store.model import State
from imsc_sql.store.revisions import Revision
from imsc_sql.templates import Table

_ANCHOR_COLUMNS = ["code", "count", "ceiling"]


@dataclass(frozen=True)
class _Totals:
    """Of some anchors and their families, after the delta is counted."""

    bound: int
    winners: int
    losers: int
    have_sunk: int
    candidates: int

    @classmethod
    def of(cls, counter: Counter, anchors: Table) -> "_Totals":
        totals = counter.engine.row("mining/bound_totals", anchors=anchors)
        return cls(*(int(total or 0) for total in totals))


@dataclass(frozen=True)
class _Mined:
    itemsets: Table
    anchors: Table
    min_count: int
    bound: int
    frequent: int
    candidates: int


def refresh(counter: Counter, old: State, stored: Table, reserve: Reserve) -> Outcome:
    engine, top = counter.engine, _top(counter)

    # 1. Count the delta. Stored itemsets get their new counts, and ceilings rise.
    counts = counter.in_delta(stored)
    itemsets = engine.step("mining/recounted", stored=stored, counts=counts)
    if top:
        top = counter.ranked(top, engine.select(itemsets, where="size > 1"))
        reserve = top.applied(reserve)
    min_count = reserve.min_count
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
    recounts = counts and engine.select(counts, ["id", "count"], "id > 0")
    moved = engine.select(anchors, _ANCHOR_COLUMNS, "has_moved")
    has_sunk = f"count < {reserve.keep_from}"

    # 2. Branch on CPT, which is min_count less an anchor's bound.
    if min_count - totals.bound > 0:
        sunk = engine.select(itemsets, ["id"], has_sunk)
        dropped = engine.materialize(sunk) if totals.have_sunk else None
        crossed = crossings(counter, old, min_count, kept=itemsets)
        return Outcome(
            Revision(
                moved if counts or dropped or old.has_one_ceiling else None, recounts, dropped
            ),
            Changes(crossed, totals.winners, totals.losers),
            min_count,
            totals.bound,
            totals.candidates,
        )

    # 3. Mine the due anchors, and those that soon would be, since the scan is paid for.
    is_worth_a_family = f"ceiling is null and bound >= {reserve.extend_from}"
    is_due = f"(bound >= {reserve.nearly_due} or ({is_worth_a_family}))"
    due = engine.select(anchors, where=is_due)
    quiet = engine.select(anchors, where=f"not {is_due}")
    rest = _Totals.of(counter, quiet)
    itemsets = engine.step("mining/under", itemsets=itemsets, anchors=due)
    kept = engine.select(itemsets, where="not is_under")
    if top:
        top = counter.ranked(Top(top.wanted, min_count), engine.select(kept, where="size > 1"))
    others = counter.level(kept, reserve)
    mined = _mine(counter, due, Families(reserve, others.frequent, others.stored, top))

    replaced = engine.select(itemsets, where="is_under")
    crossed = crossings(
        counter, old, mined.min_count, kept=kept, replaced=replaced, fresh=mined.itemsets
    )
    dropped = engine.materialize(engine.select(itemsets, ["id"], f"{has_sunk} or is_under"))
    moved = engine.select(quiet, _ANCHOR_COLUMNS, "has_moved")
    return Outcome(
        Revision(engine.union([moved, mined.anchors]), recounts, dropped, mined.itemsets),
        counted_changes(counter, crossed),
        mined.min_count,
        max(rest.bound, mined.bound),
        rest.candidates + mined.candidates,
        mined.candidates,
    )


def mine(counter: Counter, old: State, stored: Table | None, reserve: Reserve) -> Outcome:
    """Step 3 with every anchor due. `stored` are the old itemsets, if they can be compared."""
    engine = counter.engine
    items = engine.materialize(engine.select(counter.delta.items))
    mined = _mine(counter, counter.wanted(items), Families(reserve, top=_top(counter)))

    replaced = stored and engine.select(
        stored, ["items", "count as old_count", "cast(null as bigint) as count"]
    )
    crossed = crossings(
        counter, old, mined.min_count, replaced=replaced, fresh=mined.itemsets, is_first=not stored
    )
    changes = (
        counted_changes(counter, crossed, needs_old_counts=False)
        if stored
        else Changes(crossed, mined.frequent, old.itemsets)
    )
    anchors = engine.step("mining/with_ceilings", items=items, ceilings=mined.anchors)
    revision = Revision(anchors, fresh=mined.itemsets, replaces_all=True)
    return Outcome(
        revision, changes, mined.min_count, mined.bound, mined.candidates, mined.candidates
    )


def _top(counter: Counter) -> Top | None:
    wanted = counter.settings.top_itemsets
    return Top(wanted) if wanted else None


def _mine(counter: Counter, anchors: Table, families: Families) -> _Mined:
    """Of these anchors, those that are common enough to have a family."""
    engine, reserve = counter.engine, families.reserve
    mine_families(counter, anchors, families)
    if families.top and families.top.skips_ties:
        # The threshold is known now, and its ties are part of the answer.
        families = Families(replace(reserve, min_count=families.top.min_count))
        mine_families(counter, anchors, families)
    itemsets, min_count = engine.union(families.itemsets), families.reserve.min_count
    anchors = engine.scratch(
        "mining/with_ceilings", items=anchors, ceilings=engine.union(families.ceilings)
    )
    bound, frequent = engine.row(
        "mining/family_totals", anchors=anchors, itemsets=itemsets, min_count=min_count
    )
    return _Mined(itemsets, anchors, min_count, bound, frequent, families.candidates)
