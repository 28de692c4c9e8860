"""The reserve: itemsets stored from below the threshold, so that refreshes stay out of history.

The gap between the ceiling and the threshold is slack. A refresh that leaves its candidates
uncounted in history must raise the ceiling, and so spends some. Every choice here is about cost
alone: any ceiling below min_count gives the exact answer.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from imsc_sql.settings import Settings

AUTOMATIC_SHARE = Fraction(1, 5)
_FREE_ITEMSETS = 10_000


@dataclass(frozen=True)
class Reserve:
    min_count: int
    share: Fraction
    is_automatic: bool

    @classmethod
    def of(cls, settings: Settings, min_count: int) -> "Reserve":
        share = AUTOMATIC_SHARE if settings.reserve is None else Fraction(settings.reserve)
        return cls(min_count, share, is_automatic=settings.reserve is None)

    @property
    def full_ceiling(self) -> int:
        """The ceiling just after the reserve is filled."""
        return math.ceil(self.min_count * (1 - self.share)) - 1

    @property
    def sunk(self) -> int:
        """The count at and below which an itemset is not worth its upkeep."""
        return self.full_ceiling * 5 // 8 if self.share else self.min_count - 1

    def is_spent(self, ceiling: int, depth: float) -> bool:
        """Whether under a fifth of the slack that a refill would bring is left."""
        return 5 * (self.min_count - 1 - ceiling) < math.floor(depth * self.min_count) - 1

    def next_ceiling(self, old_ceiling: int, growth: int, reach: int) -> int:
        """The ceiling to hold when uncounted candidates may reach `reach`.

        The threshold's own growth is free to spend. Staying out of history is worth a third of
        the remaining slack; once history has to be read anyway, a few more risers cost little.
        """
        free = min(old_ceiling + max(growth, 0), self.min_count - 1)
        slack = self.min_count - 1 - free
        return reach if reach <= free + slack // 3 else free + slack // 16

    def budget(self, frequent: int, max_itemsets: int) -> int:
        """How many itemsets one run may add to the reserve. On dense data it would explode."""
        room = max_itemsets - frequent
        return min(room, _FREE_ITEMSETS + frequent // 4) if self.is_automatic else room


def ceiling_within(budget: int, itemsets_by_count: Iterable[tuple[int, ...]]) -> int:
    """The lowest ceiling that leaves at most `budget` of these itemsets above it."""
    for count, itemsets in sorted(itemsets_by_count, reverse=True):
        budget -= itemsets
        if budget < 0:
            return count
    return 0
