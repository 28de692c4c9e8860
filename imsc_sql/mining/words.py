"""Packed words: an itemset's baskets as bits, so that a longer one is the AND of two siblings.

Siblings share their rarest item, the anchor, and each bit stands for one of the anchor's baskets.
Both forms name the `tally` to find siblings in, its `columns` of bits, and the `pairs` to prune by.
"""

from imsc_sql.mining.baskets import TrimmedBaskets
from imsc_sql.mining.tally import Level
from imsc_sql.templates import Step, Table

_CHEAP_BITS = 2**26
_MOST_BITS = 2**28
_BITS_PER_CANDIDATE = 128
_WORD_COLUMNS = {0: "held_bits", 1: "added_bits", -1: "removed_bits"}


class SplitWords:
    """A row for each word of each itemset. Works on every engine, and at any size."""

    def __init__(
        self, baskets: TrimmedBaskets, sides: list[int], pairs: Table, level: Level, items: int
    ) -> None:
        self.columns: list[str] = []
        self.tally = level.tally
        self.pairs = pairs
        self._engine = baskets.engine
        self._sides = sides
        self._words = baskets.pair_words(pairs, items)

    def advance(self, level: Level) -> None:
        self.tally = level.tally
        self._words = self._engine.scratch(
            "mining/sibling_words", tally=level.tally, ceiling=level.ceiling, words=self._words
        )

    def counts(self, candidates: Table, least_count: int | None) -> Step:
        return self._engine.step(
            "mining/sibling_counts",
            candidates=candidates,
            words=self._words,
            sides=self._sides,
            least_count=least_count,
        )


class WholeWords:
    """One bit string for each itemset, kept in its tally. A level is then a single self-join."""

    def __init__(
        self, baskets: TrimmedBaskets, sides: list[int], pairs: Table, level: Level, width: int
    ) -> None:
        self.columns = [_WORD_COLUMNS[side] for side in sides]
        self.tally = baskets.engine.scratch(
            "mining/whole_pair_words",
            baskets=baskets.table,
            tally=level.tally,
            pairs=pairs,
            sides=sides,
            words=self.columns,
            width=width,
            last_code=baskets.last_code,
        )
        self.pairs: Table | None = pairs
        self._engine = baskets.engine

    def advance(self, level: Level) -> None:
        self.tally = level.tally
        self.pairs = None  # From here on, pruning by pairs costs more than the ANDs it saves.

    def counts(self, candidates: Table, least_count: int | None) -> Step:
        return self._engine.step("mining/whole_counts", candidates=candidates, words=self.columns)


def pack_pairs(
    baskets: TrimmedBaskets, sides: list[int], singles: Level, pairs: Level
) -> SplitWords | WholeWords:
    """The words of the kept pairs: whole where the engine has bit strings and they are small."""
    engine = baskets.engine
    kept = engine.step(
        "mining/kept_pairs", tally=pairs.tally, ceiling=pairs.ceiling, last_code=baskets.last_code
    )
    if engine.has_bit_strings and engine.batches(baskets.lines) == 1:
        (busiest,) = engine.row("mining/busiest_item", baskets=baskets.table)
        width = 8 * (1 + busiest // 8)
        # Whole words cost more to pack and less to join, so many candidates are worth more bits.
        budget = min(_CHEAP_BITS + _BITS_PER_CANDIDATE * pairs.census.sibling_pairs, _MOST_BITS)
        if width * len(sides) * pairs.census.kept <= budget:
            return WholeWords(baskets, sides, kept, pairs, width)
    return SplitWords(baskets, sides, kept, pairs, singles.census.kept)
