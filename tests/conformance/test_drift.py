"""The stateful property test on every engine: items appear, surge and vanish."""

import random

import pytest

import imsc_sql
from tests import oracle
from tests.conformance.backends import LINES
from tests.mining.invariant import check_bounds, stored_rows

WINDOW = 8


class Market:
    """Each day sells by the popularity of the moment. Past baskets are edited and removed too."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.popularity = {item: 0.6 * 0.75**place for place, item in enumerate("abcdefghi")}
        self.baskets, self.today = {}, 0
        for _ in range(WINDOW - 2):
            self.sell(60)

    def basket(self):
        chance = self.random.random
        return [item for item, share in self.popularity.items() if chance() < share] or [None]

    def sell(self, baskets):
        self.today += 1
        for number in range(baskets):
            self.baskets[1000 * self.today + number] = self.basket()

    def drift(self, step):
        event = step % 4
        if event == 1:
            self.popularity[f"new{step}"] = 0.9
        elif event == 2:
            del self.popularity[max(self.popularity, key=self.popularity.get)]
            self.popularity[min(self.popularity, key=self.popularity.get)] = 0.7
        elif event == 3:
            *gone, edited = self.random.sample(sorted(self.baskets), 6)
            self.baskets = {key: items for key, items in self.baskets.items() if key not in gone}
            self.baskets[edited] = self.basket()
        self.sell(50 if event in (1, 2) else 3)

    def rows(self):
        return [(key, item, key // 1000) for key, items in self.baskets.items() for item in items]

    def window(self):
        return [items for key, items in self.baskets.items() if key // 1000 > self.today - WINDOW]


@pytest.mark.parametrize("scope", [{}, {"max_size": 3, "exclude": ["b"]}], ids=["all", "scoped"])
def test_every_anchors_bound_holds_as_sales_drift(db, scope):
    if scope and db.random_steps < 10:
        pytest.skip("one series is enough where a run takes seconds")
    market, support = Market(seed=len(scope)), 0.06
    window = {"basket": "basket", "item": "item", "event_time": "day", "keep_last": WINDOW}
    ids, kinds = set(), set()
    for step in range(db.random_steps + 1):
        db.put("sales", market.rows(), LINES | {"day": "integer"})
        run = imsc_sql.maintain(db.con, "sales", min_support=support, **window, **scope)
        counts = oracle.all_counts(market.window(), **scope)
        assert run.min_count == oracle.least_count(len(market.window()), support)
        assert db.found("sales") == {k: n for k, n in counts.items() if n >= run.min_count}, step
        check_bounds(db.con, "sales", counts, run.min_count)

        old_ids = ids
        ids = set(stored_rows(db.con, "sales", "itemsets", ["id", "parent", "item"]))
        if step and not run.history_candidates:
            kinds.add("all quiet")
        elif step and 0 < len({id >> 32 for id, *_ in ids - old_ids}) < len(market.popularity) // 2:
            kinds.add("a few due")
        market.drift(step)
        if step % 5 == 4:
            support = market.random.randint(3, 12) / 100
    assert kinds == {"all quiet", "a few due"}
