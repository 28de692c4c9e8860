"""IMSC for each anchor: the default way to refresh, and the way of every new mine.

Every stored count is exact, and no other itemset under an anchor is above that anchor's bound.
While all bounds are below min_count, every frequent itemset is therefore stored.
"""

from dataclasses import dataclass, replace

from imsc_sql.mining.counting import Counter
from imsc_sql.mining.families import Families, mine_families
from imsc_sql.mining.outcome import Changes, Outcome, counted_changes, crossings
from imsc_sql.mining.thresholds import LEAST_TOP_COUNT, Reserve, Top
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


@dataclass(frozen=True)
class _Mined:
    itemsets: Table
    anchors: Table
    min_count: int
    bound: int
    frequent: int
    candidates: int


class Refresh:
    def __init__(self, counter: Counter, old: State, stored: Table, reserve: Reserve) -> None:
        self.counter, self.engine = counter, counter.engine
        self.old, self.stored, self.reserve = old, stored, reserve

    def run(self) -> Outcome:
        counter, engine = self.counter, self.engine

        # 1. Count the delta. Stored itemsets get their new counts, and ceilings rise.
        counts = counter.in_delta(self.stored)
        itemsets = engine.step("mining/anchors.recounted", stored=self.stored, counts=counts)
        if top := _top(counter):
            top = counter.ranked(top, engine.select(itemsets, where="size > 1"))
            self.reserve = top.applied(self.reserve)
        anchors = engine.scratch(
            "mining/anchors.with_bounds",
            items=counter.delta.items,
            itemsets=itemsets,
            counts=counts,
            one_ceiling=self.old.ceiling if self.old.has_one_ceiling else None,
            old_min_count=self.old.min_count,
            reserve=self.reserve,
            exclude=counter.settings.exclude,
            item_type=counter.delta.holdings.item_type,
        )
        totals = self._totals(anchors)
        recounts = counts and engine.select(counts, ["id", "count"], "id > 0")

        # 2. Branch on the lowest CPT of any anchor.
        if self.reserve.min_count - totals.bound > 0:
            return self._without_history(anchors, itemsets, recounts, totals)
        # 3. Mine the due anchors.
        return self._with_history(anchors, itemsets, recounts, totals)

    def _totals(self, anchors: Table) -> _Totals:
        row = self.engine.row("mining/totals.of_bounds", anchors=anchors)
        bound, *rest = (int(total or 0) for total in row)
        # The anchors that `with_bounds` leaves out are rare, and as they were.
        return _Totals(max(bound, min(self.reserve.keep_from - 1, self.old.ceiling)), *rest)

    def _without_history(
        self, anchors: Table, itemsets: Table, recounts: Table | None, totals: _Totals
    ) -> Outcome:
        engine, min_count = self.engine, self.reserve.min_count
        sunk = engine.select(itemsets, ["id"], f"count < {self.reserve.keep_from}")
        dropped = engine.materialize(sunk) if totals.have_sunk else None
        has_moves = recounts or dropped or self.old.has_one_ceiling
        moved = engine.select(anchors, _ANCHOR_COLUMNS, "has_moved") if has_moves else None
        crossed = crossings(self.counter, self.old, min_count, kept=itemsets)
        changes = Changes(crossed, totals.winners, totals.losers)
        revision = Revision(moved, recounts, dropped)
        return Outcome(revision, changes, min_count, totals.bound, totals.candidates)

    def _with_history(
        self, anchors: Table, itemsets: Table, recounts: Table | None, totals: _Totals
    ) -> Outcome:
        counter, engine, old, reserve = self.counter, self.engine, self.old, self.reserve
        # The scan is paid for, so anchors that would soon be due are mined too.
        is_worth_a_family = f"ceiling is null and bound >= {reserve.extend_from}"
        is_due = (
            f"(bound >= {reserve.nearly_due} or coalesce(ceiling, 0) >= {reserve.worn_ceiling} "
            f"or ({is_worth_a_family}))"
        )
        due, quiet = (engine.select(anchors, where=f"{no}{is_due}") for no in ("", "not "))
        top = _top(counter, reserve.min_count)
        affected = engine.scratch(
            "mining/anchors.affected",
            itemsets=itemsets,
            anchors=due,
            old_min_count=old.min_count,
            reserve=reserve,
            with_frequent=top is not None,
        )
        kept, replaced = (engine.select(affected, where=f"{no}is_due") for no in ("not ", ""))
        frequent_due, stored = engine.row(
            "mining/totals.of_affected",
            affected=affected,
            stored=self.stored,
            min_count=reserve.min_count,
        )
        frequent = old.itemsets + totals.winners - totals.losers - frequent_due
        top = top and counter.ranked(top, engine.select(kept, where="size > 1"))
        mined = _mine(counter, due, Families(reserve, frequent, stored, top))

        crossed = crossings(
            counter, old, mined.min_count, kept=kept, replaced=replaced, fresh=mined.itemsets
        )
        moved = engine.select(quiet, _ANCHOR_COLUMNS, "has_moved")
        dropped = engine.select(affected, ["id"], f"is_due or count < {reserve.keep_from}")
        rest = self._totals(quiet)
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
    anchors = engine.step("mining/anchors.with_ceilings", items=items, ceilings=mined.anchors)
    revision = Revision(anchors, fresh=mined.itemsets, replaces_all=True)
    return Outcome(
        revision, changes, mined.min_count, mined.bound, mined.candidates, mined.candidates
    )


def _top(counter: Counter, least_count: int = LEAST_TOP_COUNT) -> Top | None:
    wanted = counter.settings.top_itemsets
    return Top(wanted, least_count) if wanted else None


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
        "mining/anchors.with_ceilings", items=anchors, ceilings=engine.union(families.ceilings)
    )
    bound, frequent = engine.row(
        "mining/totals.of_families", anchors=anchors, itemsets=itemsets, min_count=min_count
    )
    return _Mined(itemsets, anchors, min_count, bound, frequent, families.candidates)
