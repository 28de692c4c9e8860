"""What a model stores of groups, labels, dimensions and values, through random changes."""

import random
from collections import Counter

import pytest

import imsc_sql
from tests import oracle
from tests.conformance.backends import LINES
from tests.mining.invariant import check_bounds, stored_rows

SALES = LINES | {"store": "text", "price": "integer"}
PRODUCTS = {"item": "text", "name": "text", "shelf": "text", "aisle": "text"}
SETTINGS = {"basket": "basket", "item": "item", "dimensions": "store", "value": "price"}
SETTINGS |= {"item_table": "products", "label": "name", "groups": ["shelf", "aisle"]}


class Shop:
    def __init__(self, seed):
        self.random, self.lines, self.last = random.Random(seed), [], 0
        self.shelves = dict(zip("abcdef", "xxyyzw", strict=True))
        self.aisles = {"x": "left", "y": "left", "z": "right", "w": None}

    def sell(self, baskets):
        lines = []
        for key in range(self.last + 1, self.last + baskets + 1):
            store = self.random.choice(["north", "south", None])
            items = self.random.choices([*"aabbcdefg", None], k=self.random.randint(1, 4))
            lines += [(key, item, store, self.random.randint(1, 9)) for item in items]
        self.last += baskets
        self.lines += lines
        return lines

    def products(self):
        return [(i, i.upper(), shelf, self.aisles[shelf]) for i, shelf in self.shelves.items()]

    def above(self, item):
        shelf = self.shelves.get(item)
        if item.startswith("shelf="):
            return {f"aisle={self.aisles[item[6:]]}"} - {"aisle=None"}
        return {f"shelf={shelf}", *self.above(f"shelf={shelf}")} if shelf else set()

    def baskets(self):
        """Each one's store, the amount of each item and group, and its whole amount."""
        baskets = {}
        for key, item, store, price in self.lines:
            _, amounts, total = baskets.get(key, (store, Counter(), 0))
            amounts.update(dict.fromkeys({item, *self.above(item)} if item else (), price))
            baskets[key] = store, amounts, total + price
        return baskets

    def counts(self):
        counts = oracle.all_counts(amounts for _, amounts, _ in self.baskets().values())
        return Counter(
            {s: n for s, n in counts.items() if not any(self.above(i) & set(s) for i in s)}
        )


def stored_baskets(db):
    item = dict(stored_rows(db.con, "sales", "items", ["code", "item"]))
    columns = ["key_0", "dimensions", "items", "amounts", "amount"]
    return {
        key: (store, dict(zip(map(item.get, codes), amounts, strict=True)), amount)
        for key, (store,), codes, amounts, amount in stored_rows(
            db.con, "sales", "baskets", columns
        )
    }


@pytest.mark.parametrize("way", ["source", "increment"])
def test_groups_and_details_equal_brute_force(db, way):
    shop = Shop(way)
    batch = shop.sell(40)
    for step in range(min(db.random_steps, 6)):
        db.put("sales", shop.lines if way == "source" else batch, SALES)
        db.put("products", shop.products(), PRODUCTS)
        reserve = 0 if step == 4 else "auto"
        imsc_sql.maintain(
            db.con, "sales", **{way: "sales"}, **SETTINGS, min_count=5, reserve=reserve
        )
        counts = shop.counts()
        assert db.found("sales") == {items: n for items, n in counts.items() if n >= 5}, step
        assert stored_baskets(db) == shop.baskets()
        check_bounds(db.con, "sales", counts, 5)

        batch = shop.sell(6)
        key, _, store, _ = shop.lines[step]
        late = (key, f"late{step}", store, 7)
        shop.lines.append(late)
        batch += [late, *(line for line in shop.lines if line[0] == 30)]  # With a retry.
        if step % 2:
            shop.shelves[shop.random.choice("abcdefg")] = shop.random.choice("xyzw")
        if way == "source":
            shop.lines[-2] = (*shop.lines[-2][:3], 100)
    assert imsc_sql.verify(db.con, "sales")
