"""The threshold, the scenario and the depth of the reserve, all in integers."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

from imsc_sql import tuning
from imsc_sql.settings import Settings

LEAST_TOP_COUNT = 2


def least_count(settings: Settings, baskets: int) -> int:
    """The count from which an itemset is frequent. Under `top_itemsets`, the least it can be."""
    if settings.top_itemsets:
        return LEAST_TOP_COUNT
    if settings.min_support is None:
        return settings.min_count or 1
    return max(1, math.ceil(Fraction(settings.min_support) * baskets))


def scenario_of(cpt: int, added: int) -> str:
    """CPT is what an unstored itemset needs in the increment to win."""
    if cpt <= 0:
        return "IMSC2"
    return "IMSC1" if cpt <= added else "IMSC3"


@dataclass(frozen=True)
class Reserve:
    """From which counts below the threshold itemsets are kept. Any depth gives the exact answer."""

    min_count: int
    depth: Fraction = Fraction(0)
    """How far below the threshold itemsets are extended, as a share of it."""
    stored_depth: Fraction = Fraction(0)

    @classmethod
    def of(cls, settings: Settings, min_count: int) -> "Reserve":
        depth = tuning.RESERVE_DEPTH if settings.reserve is None else Fraction(settings.reserve)
        return cls(min_count, depth, 1 - (1 - depth) * tuning.STORED_SHARE if depth else depth)

    @property
    def extend_from(self) -> int:
        return self._below(self.depth)

    @property
    def store_from(self) -> int:
        return self._below(self.stored_depth)

    @property
    def keep_from(self) -> int:
        return math.ceil(self.store_from * tuning.KEPT_SHARE) if self.depth else self.min_count

    @property
    def nearly_due(self) -> int:
        return self._below(self.depth * (1 - tuning.NEARLY_DUE_SHARE))

    @property
    def worn_ceiling(self) -> int:
        return self._below(self.stored_depth * (1 - tuning.WORN_CEILING_SHARE))

    def halved(self) -> "Reserve":
        if self.depth / 2 < tuning.SHALLOWEST_RESERVE:
            return Reserve(self.min_count)
        return replace(self, depth=self.depth / 2, stored_depth=self.stored_depth / 2)

    def _below(self, depth: Fraction) -> int:
        # A count of 1 would take in every subset of every basket.
        return max(math.ceil(self.min_count * (1 - depth)), min(2, self.min_count))


@dataclass(frozen=True)
class Top:
    """The search for the count of the k-th commonest itemset of two or more items.

    `min_count` is the most that this is known to be so far. Fewer than k itemsets are known above
    it, so extending only those cannot explode.
    """

    wanted: int
    min_count: int
    above: tuple[tuple[int, int], ...] = ()
    """The higher counts, each with how many itemsets have it."""
    skips_ties: bool = False
    """Ties cannot raise the threshold. If they are many, they are left until it is known."""

    def with_counts(self, counts: Iterable[tuple[int, ...]]) -> "Top":
        itemsets = Counter(dict(self.above))
        for count, number in counts:
            itemsets[count] += number
        above: list[tuple[int, int]] = []
        found = 0
        for count, number in sorted(itemsets.items(), reverse=True):
            found += number
            if found >= self.wanted:
                return replace(self, min_count=count, above=tuple(above))
            above.append((count, number))
        return replace(self, above=tuple(above))

    def applied(self, reserve: Reserve) -> Reserve:
        if self.skips_ties:
            return Reserve(self.min_count + 1)
        return replace(reserve, min_count=self.min_count)
