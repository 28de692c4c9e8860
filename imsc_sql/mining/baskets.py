"""Baskets cut down to the items that matter, and the packed words of their pairs."""

from dataclasses import dataclass

from imsc_sql.engines import Engine
from imsc_sql.templates import Table

_BLOCK_SIZE = 2**16
"""Baskets numbered together: few enough that their lists stay in the processor's cache."""


@dataclass(frozen=True)
class TrimmedBaskets:
    engine: Engine
    table: Table
    last_code: int
    last_basket: int
    largest: int
    lines: int
    pairs: int

    @classmethod
    def of(
        cls, engine: Engine, baskets: Table, wanted: Table, last_code: int, least_size: int
    ) -> "TrimmedBaskets":
        table = engine.scratch(
            "mining/trim",
            baskets=baskets,
            wanted=wanted,
            last_code=last_code,
            least_size=least_size,
        )
        sizes = engine.row("mining/basket_sizes", baskets=table)
        return cls(engine, table, last_code, *map(int, sizes))

    def pair_words(self, pairs: Table, items: int, has_few_anchors: bool = False) -> Table:
        """The words of the given pairs, which are made of `items` different items."""
        return self.engine.union(
            [
                self.engine.scratch(
                    "mining/pair_words",
                    baskets=self.table,
                    pairs=pairs,
                    has_few_anchors=has_few_anchors,
                    batch=batch,
                    block_size=_BLOCK_SIZE,
                    width=self._word_width(items),
                    last_code=self.last_code,
                )
                for batch in self._batches()
            ]
        )

    def _blocks(self) -> int:
        return self.last_basket // _BLOCK_SIZE + 1

    def _word_width(self, items: int) -> int:
        """A power of two, wide enough for the baskets that an average item has in a block."""
        baskets_per_item = self.lines // (items * self._blocks())
        widest = self.engine.widest_word
        # Where most items are rare, the average is low, but the candidates hold the common ones.
        return min(max(64, widest // 8, 1 << baskets_per_item.bit_length()), widest)

    def _batches(self) -> list[range | None]:
        batches = self.engine.batches(self.lines)
        if batches == 1:
            return [None]
        stride = max(1, self._blocks() // batches) * _BLOCK_SIZE
        return [range(start, start + stride) for start in range(0, self.last_basket + 1, stride)]
