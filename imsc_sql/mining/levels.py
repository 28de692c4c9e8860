"""The level loop, which all scenarios and the first mine share.

At each level, stored itemsets and candidates are counted in the change (the paper's step I).
Candidates that may have risen above the ceiling are then counted in history (step II). A plan that
prunes nothing walks history along with the change, which leaves step II nothing to do.
"""

import logging

from imsc_sql.engines import Engine
from imsc_sql.mining import limits
from imsc_sql.mining.history import count_in_history
from imsc_sql.mining.plan import Plan
from imsc_sql.mining.reserve import ceiling_within
from imsc_sql.mining.tally import Census, Level
from imsc_sql.mining.walk import Walk
from imsc_sql.settings import Settings
from imsc_sql.store.change import Change
from imsc_sql.store.model import Model
from imsc_sql.templates import Step, Table

progress = logging.getLogger("imsc_sql.progress")

_WORTH_A_FORECAST = 100_000
"""With more candidates than this ahead, it pays to look for an explosion first."""


class LevelLoop:
    """Run once; then `levels`, `fresh`, `ceiling` and the counters hold what it found."""

    def __init__(
        self, engine: Engine, model: Model, settings: Settings, change: Change, plan: Plan
    ) -> None:
        self._engine = engine
        self._settings = settings
        self._change = change
        self._plan = plan
        self._old = model.state
        self._stored = None if plan.is_mine else engine.stored(model.table("itemsets"))
        self._drops_hopeless = plan.walks_history or plan.reserve.share > 0
        """Else, as in the paper, a tally lists every candidate that occurs in the increment."""
        self._frequent = 0
        self._reserved = 0

        self.levels: list[Level] = []
        self.fresh: dict[int, Table] = {}
        """By size, the itemsets to store for the first time."""
        self.ceiling = plan.ceiling
        self.last_id = 0 if plan.is_mine else model.state.last_id
        self.candidates = 0
        self.history_candidates = 0

    def run(self) -> None:
        walk = self._start_walk()
        if walk is None:
            return
        self._finish_level(1, *self._tally_singles())
        while self._has_next_level():
            size = self.levels[-1].size + 1
            progress.info("counting itemsets of %d items; %d found", size, self._frequent)
            tally, census = self._tally(walk, size)
            self._finish_level(size, *self._settle_risers(walk, size, tally, census))

    def _start_walk(self) -> Walk | None:
        change, plan = self._change, self._plan
        history: Table | None
        if plan.is_mine:
            history, changed, sides = change.current, None, [0]
        else:
            history = change.history if plan.walks_history else None
            changed = change.changed
            counts = {0: plan.walks_history, 1: change.added, -1: change.removed}
            sides = [side for side, count in counts.items() if count]
        if not sides:
            return None
        baskets = self._engine.step("mining/sided", history=history, changed=changed)
        return Walk(self._engine, self._settings, baskets, sides, change.holdings.last_code)

    def _has_next_level(self) -> bool:
        last = self.levels[-1]
        return last.census.sibling_pairs > 0 and last.size != self._settings.max_size

    def _tally_singles(self) -> tuple[Table, Census]:
        """Every item's count is kept exact, so the first level never reads history."""
        tally = self._engine.scratch(
            "mining/singles",
            item_counts=self._change.item_counts,
            stored=self._stored,
            ceiling=self.ceiling,
            baskets=self._change.baskets,
            exclude=self._settings.exclude,
            item_type=self._change.holdings.item_type,
        )
        return tally, self._census(tally)

    def _tally(self, walk: Walk, size: int) -> tuple[Table, Census]:
        previous = self.levels[-1]
        slices: list[Table] = []
        frequent = self._frequent
        for parts in walk.counts_after(previous, self._least_count()):
            tally = self._tally_slice(parts, size, walk.carried_words)
            slices.append(tally)
            census = self._census(tally)
            self.last_id = max(self.last_id, census.last_id)
            frequent += census.frequent
            limits.check_itemsets(self._settings, frequent, size)
        tally = self._engine.union(slices)
        if len(slices) > 1:
            census = self._census(tally)
        self._count_candidates(previous, census)
        return tally, census

    def _tally_slice(self, parts: list[Step], size: int, words: list[str]) -> Table:
        tallies = [
            self._engine.step(
                "mining/tally",
                counts=counts,
                parts=len(parts),
                part=part,
                stored=self._stored,
                size=size,
                has_history=self._plan.walks_history,
                drops_hopeless=self._drops_hopeless,
                words=words,
                old_ceiling=self._old.ceiling,
                ceiling=self.ceiling,
                last_id=self.last_id,
            )
            for part, counts in enumerate(parts)
        ]
        return self._engine.materialize(self._engine.side_by_side(tallies))

    def _least_count(self) -> int | None:
        """What an itemset must reach, before or after the change, to be of any interest."""
        if self._plan.is_mine:
            return self.ceiling + 1
        return min(self.ceiling + 1, self._old.min_count) if self._plan.walks_history else None

    def _count_candidates(self, previous: Level, census: Census) -> None:
        if self._plan.scenario == "IMSC3":
            return  # Unstored itemsets are looked at only to keep the ceiling low.
        candidates = census.candidates
        if self._drops_hopeless:
            candidates = previous.census.sibling_pairs - census.stored
        self.candidates += candidates
        if self._plan.walks_history and self._change.baskets > self._change.added:
            self.history_candidates += candidates

    def _settle_risers(
        self, walk: Walk, size: int, tally: Table, census: Census
    ) -> tuple[Table, Census]:
        """Raise the ceiling over the uncounted candidates, or count the highest in history."""
        if census.reach <= self.ceiling:
            return tally, census
        self.ceiling = max(self.ceiling, self._ceiling_for(census.reach))
        if census.reach <= self.ceiling:
            return tally, self._census(tally) if census.fresh else census

        risers = self._engine.scratch(
            "mining/risers",
            size=size,
            tally=tally,
            previous=self.levels[-1].tally,
            parents=self._named(size - 1),
            dictionary=self._change.item_counts,
            ceiling=self.ceiling,
        )
        count, items = self._engine.row("mining/riser_summary", risers=risers)
        if count:
            self.history_candidates += count
            counts = count_in_history(
                self._engine,
                self._change.history,
                risers,
                size=size,
                items=items,
                last_code=self._change.holdings.last_code,
            )
            tally = self._engine.scratch(
                "mining/settle", tally=tally, risers=risers, counts=counts, words=walk.carried_words
            )
        return tally, self._census(tally)

    def _ceiling_for(self, reach: int) -> int:
        if self._plan.scenario == "IMSC3":
            return reach  # Nothing can win, so it is below the threshold.
        growth = self._plan.min_count - self._old.min_count
        return self._plan.reserve.next_ceiling(self._old.ceiling, growth, reach)

    def _finish_level(self, size: int, tally: Table, census: Census) -> None:
        self._frequent += census.frequent
        self._check_limits(size, tally, census)
        self._reserved += census.reserved
        budget = self._plan.reserve.budget(self._frequent, self._settings.max_itemsets)
        if self._reserved > budget:
            self._shrink_reserve(tally, budget)
            census = self._census(tally)
        # A mine stores its first level even when empty: that gives the stored table its types.
        if census.fresh or (self._plan.is_mine and size == 1):
            self.fresh[size] = self._engine.scratch(
                "mining/fresh_itemsets",
                tally=tally,
                size=size,
                parents=self._named(size - 1),
                dictionary=self._change.item_counts,
                ceiling=self.ceiling,
            )
        self.levels.append(Level(size, tally, census, self.ceiling))

    def _shrink_reserve(self, tally: Table, budget: int) -> None:
        tallies = self._engine.union(
            [*(level.tally for level in self.levels), tally], ["count", "is_exact", "is_stored"]
        )
        histogram = self._engine.rows(
            "mining/reserve_counts",
            tally=tallies,
            ceiling=self.ceiling,
            min_count=self._plan.min_count,
        )
        self.ceiling = max(self.ceiling, ceiling_within(budget, histogram))
        self._reserved = sum(itemsets for count, itemsets in histogram if count > self.ceiling)

    def _check_limits(self, size: int, tally: Table, census: Census) -> None:
        limits.check_itemsets(self._settings, self._frequent, size)
        if census.fresh and census.sibling_pairs > _WORTH_A_FORECAST:
            families = self._engine.rows(
                "mining/sure_extensions", tally=tally, min_count=self._plan.min_count
            )
            limits.check_sure_growth(self._settings, self._frequent, size, families)

    def _named(self, size: int) -> Table | None:
        """The kept itemsets of one size, with their items spelled out."""
        if size == 0:
            return None
        tables = [table for table in (self._stored, self.fresh.get(size)) if table]
        named = self._engine.union(tables, ["id", "size", "items"])
        return self._engine.select(named, ["id", "items"], f"size = {size}")

    def _census(self, tally: Table) -> Census:
        row = self._engine.row(
            "mining/census", tally=tally, ceiling=self.ceiling, min_count=self._plan.min_count
        )
        return Census(*(int(number or 0) for number in row))
