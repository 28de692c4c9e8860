"""The last run's winners and losers, told apart by cause: the baskets, or a setting."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from imsc_sql.reports.findings import Record
from imsc_sql.settings import Settings

LISTED_CHANGES = 500
"""Of the winners, and of the losers."""


@dataclass(frozen=True)
class Crossings:
    """The winners, or the losers."""

    listed: list[Record]
    """Of those that sales moved, the ones that gained most baskets or did worst."""
    by_sales: int
    by_threshold: int
    by_settings: int
    """Others than the threshold."""
    unexplained: int
    """Both changed, and the run had no need of the count that would tell."""


def crossings(
    changes: Sequence[Record], runs: Sequence[Record], change: str, settings: Settings
) -> Crossings:
    rows = [row for row in changes if row["change"] == change]
    if not rows:
        return Crossings([], 0, 0, 0, 0)
    before, last = runs[-2:]
    old_threshold = _threshold_if_kept(before, last)
    causes = [_cause(row, last, old_threshold, settings) for row in rows]
    listed = sorted(
        (row for row, cause in zip(rows, causes, strict=True) if cause == "sales"),
        key=lambda row: (row["new_count"] or 0) - (row["old_count"] or 0),
        reverse=change == "winner",
    )
    counts = Counter(causes)
    return Crossings(
        listed[:LISTED_CHANGES],
        counts["sales"],
        counts["threshold"],
        counts["settings"],
        counts[None],
    )


def _threshold_if_kept(before: Record, last: Record) -> int:
    """The least count that the earlier threshold would ask of today's baskets."""
    if before["min_support"] is None:
        return int(before["min_count"])
    if before["min_support"] == last["min_support"]:
        return int(last["min_count"])
    # A run records 5/6 as a float that is a little more.
    share = Fraction(before["min_support"]).limit_denominator(10**9)
    return max(1, math.ceil(share * int(last["baskets"])))


def _cause(row: Record, last: Record, old_threshold: int, settings: Settings) -> str | None:
    """Sales moved an itemset if it would have crossed under the earlier threshold too."""
    items, is_winner = row["items"], row["change"] == "winner"
    is_too_long = settings.max_size is not None and len(items) > settings.max_size
    if is_too_long or not set(settings.exclude or []).isdisjoint(map(str, items)):
        return "settings"
    if not last["added"] and not last["removed"]:
        # Its count is as it was, so the threshold moved it only by passing that count.
        count = row["new_count" if is_winner else "old_count"]
        low, high = sorted([old_threshold, last["min_count"]])
        return "threshold" if low <= count < high else "settings"
    if row["new_count"] is None:
        return "sales" if last["min_count"] <= old_threshold else None
    has_crossed = (row["new_count"] >= old_threshold) == is_winner
    return "sales" if has_crossed else "threshold"
