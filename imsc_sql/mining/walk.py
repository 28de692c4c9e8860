"""Counts candidates level by level in a set of baskets, by joining siblings' packed words."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from imsc_sql.engines import Engine
from imsc_sql.mining import limits
from imsc_sql.mining.baskets import TrimmedBaskets
from imsc_sql.settings import Settings
from imsc_sql.templates import Step, Table

_PAIRS_PER_SLICE = 20_000_000
_CANDIDATES_PER_SLICE = 1_000_000


@dataclass(frozen=True)
class Census:
    """What Python learns of one level's tally."""

    kept: int
    """Itemsets that are stored or above the ceiling."""
    fresh: int
    """Kept, and not yet stored."""
    frequent: int
    reserved: int
    """Fresh, and below the threshold."""
    unstored: int
    sibling_pairs: int
    """The most candidates that the next level can have."""
    perfect_extensions: int
    """The most frequent siblings that occur wherever their parent does."""
    reach: int
    """The highest count that a candidate not yet counted in history can have."""
    last_id: int


@dataclass(frozen=True)
class Level:
    """A finished level. Which rows of its tally are kept depends on `ceiling`."""

    size: int
    tally: Table
    census: Census
    ceiling: int


class Walk:
    """One pass down the levels over the same baskets: the change, history, or both."""

    def __init__(
        self, engine: Engine, settings: Settings, baskets: Table, sides: list[int], last_code: int
    ) -> None:
        self._engine = engine
        self._settings = settings
        self._baskets = baskets
        self._sides = sides
        self._last_code = last_code
        self._trimmed: TrimmedBaskets
        self._items: int
        self._pairs: Table
        self._words: Table

    def counts_after(self, level: Level, least_count: int | None) -> Iterator[Step]:
        """The counts of the next level, in slices so that an explosion can be stopped early.

        Candidates that do not occur are left out, and so may be those below `least_count`.
        """
        if level.size == 1:
            return self._pair_counts(level, least_count)
        self._pack(level)
        return self._sibling_counts(level, least_count)

    def _pair_counts(self, singles: Level, least_count: int | None) -> Iterator[Step]:
        wanted = self._engine.step(
            "mining/kept_items", tally=singles.tally, ceiling=singles.ceiling
        )
        self._items = singles.census.kept
        self._trimmed = TrimmedBaskets.of(
            self._engine, self._baskets, wanted, self._last_code, least_size=2
        )
        limits.check_basket(self._settings, self._trimmed.largest)
        distinct_pairs = min(self._trimmed.pairs, math.comb(self._items, 2))
        slices = 1 + distinct_pairs // _PAIRS_PER_SLICE
        for slice in range(slices):
            yield self._engine.step(
                "mining/pair_counts",
                baskets=self._trimmed.table,
                singles=singles.tally,
                sides=self._sides,
                least_count=least_count,
                slices=slices,
                slice=slice,
            )

    def _pack(self, level: Level) -> None:
        if level.size == 2:
            self._pairs = self._engine.step(
                "mining/kept_pairs",
                tally=level.tally,
                ceiling=level.ceiling,
                last_code=self._last_code,
            )
            self._words = self._trimmed.pair_words(self._pairs, self._items)
        else:
            self._words = self._engine.scratch(
                "mining/sibling_words", tally=level.tally, ceiling=level.ceiling, words=self._words
            )

    def _sibling_counts(self, level: Level, least_count: int | None) -> Iterator[Step]:
        slices = 1 + level.census.sibling_pairs // _CANDIDATES_PER_SLICE
        for slice in range(slices):
            candidates = self._engine.step(
                "mining/siblings",
                tally=level.tally,
                ceiling=level.ceiling,
                pairs=self._pairs,
                last_code=self._last_code,
                slices=slices,
                slice=slice,
            )
            yield self._engine.step(
                "mining/sibling_counts",
                candidates=candidates,
                words=self._words,
                sides=self._sides,
                least_count=least_count,
            )
