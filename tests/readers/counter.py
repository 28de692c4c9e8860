"""What the readers that count in baskets must give, by definition. It shares no code with them."""

from collections import Counter, defaultdict
from datetime import date, timedelta
from typing import NamedTuple


class Basket(NamedTuple):
    key: int
    amounts: dict
    """Of each item and group."""
    total: int
    store: str | None
    day: date
    names: dict
    """Of each item that is no group: itself and its groups."""

    def holds(self, items):
        return set(items) <= set(self.amounts)

    def value_of(self, items):
        """A line counts once, however many of the items stand for it."""
        return sum(self.amounts[own] for own, names in self.names.items() if names & set(items))


SEGMENTS = {
    None: lambda basket: None,
    "store": lambda basket: basket.store,
    "day": lambda basket: str(basket.day),
    "week": lambda basket: str(basket.day - timedelta(basket.day.weekday())),
    "month": lambda basket: str(basket.day.replace(day=1)),
    "quarter": lambda basket: str(date(basket.day.year, (basket.day.month - 1) // 3 * 3 + 1, 1)),
    "year": lambda basket: f"{basket.day.year}-01-01",
}


def ratio(above, below):
    return above / below if below else None


def measure(baskets, rules, per=None):
    segments = defaultdict(list)
    for basket in baskets:
        segments[SEGMENTS[per](basket)].append(basket)
    rows = []
    for left, right in sorted({(tuple(sorted(a)), tuple(sorted(c))) for a, c in rules}):
        for segment in sorted(segments, key=lambda name: (name is None, name)):
            within = segments[segment]
            both = [basket for basket in within if basket.holds(left + right)]
            a, c = (sum(basket.holds(side) for basket in within) for side in (left, right))
            n, count = len(within), len(both)
            values = [sum(b.value_of(side) for b in both) for side in (left, right)]
            figures = n, count, count / n, ratio(count, a), ratio(count * n, a * c)
            total = sum(basket.total for basket in both)
            rows.append((list(left), list(right), segment, *figures, *values, total))
    return rows


def related(baskets, items, kin=(), order_by="lift", min_count=0, top=None):
    matching = [basket for basket in baskets if basket.holds(items)]
    everywhere, together = (
        Counter(i for b in some for i in b.amounts) for some in (baskets, matching)
    )
    n, a = len(baskets), len(matching)
    rows = [
        (item, together[item], a * c / n, together[item] / a, together[item] * n / (a * c))
        for item, c in everywhere.items()
        if a and item not in {*items, *kin} and together[item] >= min_count
    ]
    rank = {"lift": lambda r: r[4], "count": lambda r: r[1], "shortfall": lambda r: r[2] - r[1]}
    return sorted(rows, key=lambda row: (-rank[order_by](row), -row[1], row[0]))[:top]


def receipts(baskets, contains=(), without=(), top=None):
    return sorted(
        (basket.key, sorted(basket.names))
        for basket in baskets
        if basket.holds(contains) and not set(without) & set(basket.amounts)
    )[:top]
