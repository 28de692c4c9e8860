"""Mines the families of some anchors from history: the level loop, with the reserve's budget."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from imsc_sql import tuning
from imsc_sql.mining import limits
from imsc_sql.mining.counting import Anchor, Counter, Level, Walk, in_groups, numbered
from imsc_sql.mining.thresholds import Reserve
from imsc_sql.templates import Step, Table

progress = logging.getLogger("imsc_sql.progress")


@dataclass
class Families:
    """What has been mined so far. The two totals start from those of the rest of the model."""

    frequent: int
    stored: int
    candidates: int = 0
    itemsets: list[Table] = field(default_factory=list)
    ceilings: list[Table] = field(default_factory=list)


def mine_families(
    counter: Counter, anchors: Table, reserve: Reserve, frequent: int = 0, stored: int = 0
) -> Families:
    """A family depends only on the baskets of its anchor, so they are mined batch by batch."""
    engine, listed = counter.engine, counter.listed(anchors)
    families = Families(frequent + sum(count >= reserve.min_count for _, count in listed), stored)
    families.stored += len(listed)
    limits.check_itemsets(counter.settings, families.frequent, size=1)
    counter.check_baskets(counter.delta.current, anchors)
    singles = engine.materialize(counter.singles(anchors))
    families.itemsets.append(singles)

    # The commonest item has none to pair with.
    paired = [anchor for anchor in listed if anchor[0] > 1 and counter.settings.max_size != 1]
    alone = engine.select(anchors, where=f"code < {paired[0][0]}" if paired else "")
    families.ceilings.append(engine.step("mining/ceilings", anchors=alone, pairs=None))
    if paired:
        counts = [count for _, count in paired]
        for batch in in_groups(paired, counts, -(-sum(counts) // engine.batches(sum(counts)))):
            among = engine.select(anchors, where=f"code between {batch[0][0]} and {batch[-1][0]}")
            _Batch(counter, families, reserve, batch).mine(among, singles)
    return families


class _Batch:
    def __init__(
        self, counter: Counter, families: Families, reserve: Reserve, listed: Sequence[Anchor]
    ) -> None:
        self._counter, self._engine, self._settings = counter, counter.engine, counter.settings
        self._families = families
        self._listed = listed
        self._reserve = reserve
        self._budget = (
            tuning.FREE_RESERVE + sum(count for _, count in listed) // tuning.LINES_PER_RESERVE
        )
        self._last_number = 0

    def mine(self, anchors: Table, singles: Table) -> None:
        walk = Walk(self._counter, self._counter.delta.current, anchors, self._listed)
        self._families.candidates += sum(code - 1 for code, _ in self._listed)
        size = 2
        level = pairs = self._count(walk.pair_counts(self._reserve.store_from), size)
        pair_reserve, parents = self._reserve, singles
        while level.stored:
            self._counter.foresee_explosion(
                level, parents, size, self._reserve.min_count, self._families.frequent
            )
            parents = self._engine.materialize(
                self._counter.itemsets(level.counts, parents, size, self._reserve)
            )
            self._families.itemsets.append(parents)
            if not level.sibling_pairs or size == self._settings.max_size:
                break
            size += 1
            self._families.candidates += level.sibling_pairs
            counts = walk.sibling_counts(
                level, self._reserve.extend_from, self._reserve.store_from, keeps_words=True
            )
            level = self._count(counts, size)
        self._families.ceilings.append(
            self._engine.step(
                "mining/ceilings",
                anchors=anchors,
                pairs=pairs.counts,
                reserve=pair_reserve,
                store_from=self._reserve.store_from,
            )
        )

    def _count(self, slices: Iterable[list[Step]], size: int) -> Level:
        families, levels = self._families, []
        progress.info("counting itemsets of %d items; %d found", size, families.frequent)
        for parts in slices:
            counts = self._engine.materialize(numbered(self._engine, parts, self._last_number))
            level = self._counter.level(counts, self._reserve)
            levels.append(level)
            self._last_number = max(self._last_number, level.last_number)
            families.frequent += level.frequent
            limits.check_itemsets(self._settings, families.frequent, size)
        level = Level.of_slices(self._engine, levels)
        while self._reserve.depth and not self._affords(level):
            self._reserve = self._reserve.halved()
            level = self._counter.level(level.counts, self._reserve)
        self._budget -= _cost(level)
        families.stored += level.stored
        return level

    def _affords(self, level: Level) -> bool:
        if level.stored == level.frequent:
            return True
        has_room = self._families.stored + level.stored <= self._settings.max_itemsets
        return has_room and (self._settings.reserve is not None or _cost(level) <= self._budget)


def _cost(level: Level) -> int:
    """Of the level's reserve."""
    return level.stored - level.extended + tuning.EXTENSION_COST * (level.extended - level.frequent)
