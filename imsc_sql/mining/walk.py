"""Counts candidates level by level in a set of baskets: pairs by a self-join, then packed words."""

from collections.abc import Iterator

from imsc_sql.engines import Engine
from imsc_sql.mining import limits
from imsc_sql.mining.baskets import TrimmedBaskets
from imsc_sql.mining.tally import Level
from imsc_sql.mining.words import SplitWords, WholeWords, pack_pairs
from imsc_sql.settings import Settings
from imsc_sql.templates import Step, Table

_PAIRS_PER_SLICE = 8_000_000
_CANDIDATES_PER_SLICE = 1_000_000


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
        self._singles: Level
        self._trimmed: TrimmedBaskets
        self._words: SplitWords | WholeWords | None = None

    @property
    def carried_words(self) -> list[str]:
        """The columns of packed bits that the latest counts have, and their tally must keep."""
        return self._words.columns if self._words else []

    def counts_after(self, level: Level, least_count: int | None) -> Iterator[list[Step]]:
        """The counts of the next level, in slices so that an explosion can be stopped early.
        A slice comes in parts, which can run side by side.

        Candidates that do not occur are left out, and so may be those below `least_count`.
        """
        if level.size == 1:
            yield from ([counts] for counts in self._pair_counts(level, least_count))
            return
        if self._words is None:
            self._words = pack_pairs(self._trimmed, self._sides, self._singles, level)
        else:
            self._words.advance(level)
        slices = 1 + level.census.sibling_pairs // _CANDIDATES_PER_SLICE
        parts = self._engine.parts_to_join(level.census.sibling_pairs // slices)
        for first in range(0, slices * parts, parts):
            yield [
                self._words.counts(self._siblings(level, slices * parts, first + part), least_count)
                for part in range(parts)
            ]

    def _siblings(self, level: Level, slices: int, slice: int) -> Step:
        assert self._words is not None
        return self._engine.step(
            "mining/siblings",
            tally=self._words.tally,
            ceiling=level.ceiling,
            pairs=self._words.pairs,
            last_code=self._last_code,
            words=self._words.columns,
            slices=slices,
            slice=slice,
        )

    def _pair_counts(self, singles: Level, least_count: int | None) -> Iterator[Step]:
        wanted = self._engine.step(
            "mining/kept_items", tally=singles.tally, ceiling=singles.ceiling
        )
        self._singles = singles
        self._trimmed = TrimmedBaskets.of(
            self._engine, self._baskets, wanted, self._last_code, least_size=2
        )
        limits.check_basket(self._settings, self._trimmed.largest)
        distinct_pairs = min(self._trimmed.pairs, singles.census.sibling_pairs)
        slices = 1 + distinct_pairs // _PAIRS_PER_SLICE
        parts = self._engine.parts_to_group(self._trimmed.pairs, distinct_pairs)
        for first in range(0, slices * parts, parts):
            counts = [
                self._engine.step(
                    "mining/pair_counts",
                    baskets=self._trimmed.table,
                    sides=self._sides,
                    slices=slices * parts,
                    slice=first + part,
                )
                for part in range(parts)
            ]
            yield self._engine.step(
                "mining/pairs",
                counts=self._engine.union(counts),
                singles=singles.tally,
                least_count=least_count,
            )
