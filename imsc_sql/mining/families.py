"""Mines the families of some anchors from history: the level loop, with the reserve's budget."""

import logging
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from imsc_sql import tuning
from imsc_sql.mining import limits
from imsc_sql.mining.counting import Anchor, Counter, Level, Walk, in_groups, numbered
from imsc_sql.mining.thresholds import Reserve, Top
from imsc_sql.templates import Step, Table

progress = logging.getLogger("imsc_sql.progress")


@dataclass
class Families:
    """What has been mined so far. The two totals start from those of the rest of the model."""

    reserve: Reserve
    frequent: int = 0
    stored: int = 0
    top: Top | None = None
    """If set, the threshold is still being looked for, and rises with what is found."""
    candidates: int = 0
    itemsets: list[Table] = field(default_factory=list)
    ceilings: list[Table] = field(default_factory=list)


def mine_families(counter: Counter, anchors: Table, families: Families) -> None:
    """A family depends only on the baskets of its anchor, so they are mined batch by batch."""
    engine, top = counter.engine, families.top
    listed = counter.listed(
        engine.select(anchors, where=f"count >= {families.reserve.extend_from}")
    )
    if not top:
        families.frequent += sum(count >= families.reserve.min_count for _, count in listed)
        counter.check_singles(listed, families.reserve.min_count, families.frequent)
    for batch in _batches(counter, listed, families):
        first, last = (batch[0][0], batch[-1][0]) if batch else (0, 0)
        worthwhile = engine.select(anchors, where=f"count >= {families.reserve.extend_from}")
        so_far = engine.select(worthwhile, where=f"code <= {last}")
        counter.check_baskets(counter.delta.current, so_far if top else worthwhile)
        _Batch(counter, families, batch).mine(engine.select(so_far, where=f"code >= {first}"))


def _batches(counter: Counter, listed: list[Anchor], families: Families) -> Iterator[list[Anchor]]:
    """At least one, which gives an empty model its types."""
    # While the threshold is unknown, a few of the commonest items go first. They raise it cheaply.
    most = tuning.FIRST_ANCHORS * math.isqrt(families.top.wanted) if families.top else len(listed)
    while True:
        counts = [count for _, count in listed[:most]]
        lines = -(-sum(counts) // counter.engine.batches(sum(counts)))
        for batch in in_groups(listed[:most], counts, lines) if listed else [[]]:
            worthwhile = [anchor for anchor in batch if anchor[1] >= families.reserve.extend_from]
            if worthwhile or not families.itemsets:
                yield worthwhile
        listed = [anchor for anchor in listed[most:] if anchor[1] >= families.reserve.extend_from]
        most *= tuning.ANCHOR_GROWTH
        if not listed:
            return


class _Batch:
    def __init__(self, counter: Counter, families: Families, listed: Sequence[Anchor]) -> None:
        self._counter, self._engine, self._settings = counter, counter.engine, counter.settings
        self._families, self._listed = families, listed
        self._reserve = families.reserve
        lines = sum(count for _, count in listed)
        self._budget = tuning.FREE_RESERVE + lines // tuning.LINES_PER_RESERVE
        self._last_number = 0

    def mine(self, anchors: Table) -> None:
        counter, engine, families = self._counter, self._engine, self._families
        parents: Table = counter.singles(anchors)
        families.itemsets.append(parents)
        families.stored += len(self._listed)
        pairs = sum(code - 1 for code, _ in self._listed)
        if not pairs or self._settings.max_size == 1:
            families.ceilings.append(
                engine.step("mining/anchors.mined_ceilings", anchors=anchors, pairs=None)
            )
            return

        walk, size = Walk(counter, counter.delta.current, anchors, self._listed), 2
        families.candidates += pairs
        level = self._count(walk.pair_counts(self._reserve.store_from), size)
        of_pairs = {"pairs": level.counts, "reserve": self._reserve}
        while level.stored:
            reserve = self._reserve
            if not families.top:
                counter.foresee_explosion(level, parents, size, reserve, families.frequent)
            if walk.is_whole:
                parents = counter.itemsets(level.counts, None, size, reserve)
            else:
                parents = engine.materialize(counter.itemsets(level.counts, parents, size, reserve))
            families.itemsets.append(parents)
            if not level.sibling_pairs or size == self._settings.max_size:
                break
            size += 1
            families.candidates += level.sibling_pairs
            slices = walk.sibling_counts(
                level, reserve.extend_from, reserve.store_from, keeps_words=True
            )
            level = self._count(slices, size)
        families.ceilings.append(
            engine.step(
                "mining/anchors.mined_ceilings",
                anchors=anchors,
                store_from=self._reserve.store_from,
                **of_pairs,
            )
        )

    def _count(self, slices: Iterable[list[Step]], size: int) -> Level:
        counter, families, levels = self._counter, self._families, []
        progress.info("counting itemsets of %d items; %d found", size, families.frequent)
        for parts in slices:
            counts = self._engine.materialize(numbered(self._engine, parts, self._last_number))
            if families.top:
                self._raise_threshold(counter.ranked(families.top, counts))
            levels.append(counter.level(counts, self._reserve))
            self._last_number = max(self._last_number, levels[-1].last_number)
            if not families.top:
                families.frequent += levels[-1].frequent
                limits.check_itemsets(self._settings, families.frequent, size)
        level = Level.of_slices(self._engine, levels)
        if families.top and len(levels) > 1:
            level = counter.level(level.counts, self._reserve)
        while self._reserve.depth and not self._affords(level):
            self._reserve = self._reserve.halved()
            level = counter.level(level.counts, self._reserve)
        if families.top and level.frequent > families.top.wanted + tuning.MOST_TIES:
            self._raise_threshold(replace(families.top, skips_ties=True))
            level = counter.level(level.counts, self._reserve)
        self._budget -= _cost(level)
        families.stored += level.stored
        return level

    def _raise_threshold(self, top: Top) -> None:
        families = self._families
        families.top = top
        families.reserve, self._reserve = top.applied(families.reserve), top.applied(self._reserve)

    def _affords(self, level: Level) -> bool:
        if level.stored == level.frequent:
            return True
        has_room = self._families.stored + level.stored <= self._settings.max_itemsets
        has_budget = self._settings.reserve is None or self._families.top is not None
        return has_room and (not has_budget or _cost(level) <= self._budget)


def _cost(level: Level) -> int:
    """Of the level's reserve."""
    return level.stored - level.extended + tuning.EXTENSION_COST * (level.extended - level.frequent)
