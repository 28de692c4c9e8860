"""Labels, filters and the readers that count in baskets, against brute force."""

import random
from collections import Counter
from datetime import date, timedelta

import pytest

import imsc_sql
from imsc_sql import ImscError, ImscWarning
from tests import oracle
from tests.conformance.backends import LINES, lines
from tests.conformance.test_readers import approximately
from tests.readers import counter
from tests.readers import oracle as by_definition

SALES = LINES | {"store": "text", "price": "integer", "day": "date"}
PRODUCTS = {"item": "text", "name": "text", "shelf": "text"}
NAMES = {"a": "Tea", "b": "Jam's", "c": "Tea", "D": "Ale"}
SETTINGS = {
    **{"basket": "basket", "item": "item", "min_count": 3, "exclude": "bag"},
    **{"dimensions": "store", "value": "price", "event_time": "day", "keep_last": "60 days"},
    **{"item_table": "products", "label": "name", "groups": "shelf"},
}
RULES = [("a", "b"), ("ba", "c"), ("a", "cb"), ("D", "a"), ("a", "z"), (["shelf=x"], "D")]
RULES += [(["a", "shelf=x"], ["b", "c", "shelf=y"]), (["shelf=y"], ["shelf=y"])]
CARTS = "select basket, {list}(item) as items from sales where basket <= 12 group by basket"


@pytest.fixture(autouse=True)
def few_partitions(db):
    """A reader's result runs in the user's Spark session, where each join makes 200 tasks."""
    if hasattr(type(db.con), "conf"):
        db.con.conf.set("spark.sql.shuffle.partitions", "1")


class Shop:
    """Its model has a window, an excluded item, groups, labels, a dimension and a value."""

    def __init__(self, db, read=None):
        self.db, self.random, self.lines = db, random.Random(3), []
        self.shelves = {"a": "x", "b": "y", "c": "y", "D": None}
        self.read = read or (lambda reader, *given, **named: self.in_python(reader, given, named))

    def in_python(self, reader, given, named):
        return self.db.rows(getattr(imsc_sql, reader)(self.db.con, "sales", *given, **named))

    def change(self):
        pick, first = self.random, max((line[0] for line in self.lines), default=0) + 1
        self.lines = [line for line in self.lines if pick.random() < 0.95]
        for key in range(first, first + (15 if self.lines else 50)):
            store, day = pick.choice(["N", "s", None]), date(2025, 11, 1) + timedelta(key * 3 // 2)
            items = pick.choices([*"aaabbccDe", "bag", None], k=pick.randint(1, 5))
            self.lines += [(key, item, store, pick.randint(1, 9), day) for item in items]
        self.shelves[pick.choice("bc")] = pick.choice("xy")
        self.db.put("sales", self.lines, SALES)
        self.db.put("products", [(i, NAMES[i], s) for i, s in self.shelves.items()], PRODUCTS)
        imsc_sql.maintain(self.db.con, "sales", **SETTINGS)

    def with_groups(self, items):
        return {*items, *(f"shelf={self.shelves[i]}" for i in items if self.shelves.get(i))}

    def baskets(self):
        baskets, cutoff = {}, self.lines[-1][4] - timedelta(60)
        for key, item, store, price, day in self.lines:
            old = baskets.get(key, counter.Basket(key, Counter(), 0, store, day, {}))
            old.amounts.update(dict.fromkeys(self.with_groups({item} - {None, "bag"}), price))
            old.names.update({own: self.with_groups([own]) for own in {item} - {None, "bag"}})
            baskets[key] = old._replace(total=old.total + price)
        return [basket for basket in baskets.values() if basket.day > cutoff]

    def counts(self):
        counts = oracle.all_counts(basket.amounts for basket in self.baskets())
        return {
            items: count
            for items, count in counts.items()
            if count >= 3 and all(self.with_groups([i]) & set(items) == {i} for i in items)
        }

    def check(self, expected, named_columns, reader, *given, **named):
        """`named_columns` are the places of those that get labels."""
        assert expected, (reader, named)
        rows = [(*row, *(label(row[place]) for place in named_columns)) for row in expected]
        assert self.read(reader, *given, **named) == approximately(rows), (reader, named)


def label(items):
    return NAMES.get(items, items) if isinstance(items, str) else list(map(label, items))


def check_counting(shop, per, rules):
    baskets = shop.baskets()
    shop.check(counter.measure(baskets, RULES, per), [0, 1], "measure", rules=rules, per=per)
    one = {"antecedent": ["b", "a"], "consequent": ["e"]}
    shop.check(counter.measure(baskets, [("ab", "e")]), [0, 1], "measure", **one)
    for items, named in [(["a"], {"order_by": "shortfall"}), (["shelf=x", "e"], {"min_count": 1})]:
        kin = shop.with_groups(items) | {i for i in "abc" if shop.with_groups([i]) & set(items)}
        shop.check(counter.related(baskets, items, kin, **named), [0], "related", items, **named)
    for named in [{}, {"contains": ["a", "b"], "without": ["D", "z"], "top": 2}]:
        shop.check(counter.receipts(baskets, **named), [1], "baskets", **named)


def check_advice(shop, carts):
    counts, n = shop.counts(), len(shop.baskets())

    def advice(items):
        return by_definition.recommendations(counts, n, shop.with_groups(items), 0.2)

    held = {key: [line[1] for line in shop.lines if line[0] == key] for key, *_ in shop.lines}
    rows = [(key, *row) for key in range(13) if key in held for row in advice(held[key])[:2]]
    shop.check(rows, [1, 4], "recommend_for", carts, min_confidence=0.2, top=2)
    shop.check(advice("ae"), [0, 3], "recommend", ["a", "e"], min_confidence=0.2)


def check_filters(shop):
    counts, n = shop.counts(), len(shop.baskets())
    for named in [
        {"antecedent_any": ["b", "e"], "min_size": 3, "non_redundant": True},
        {"consequent_any": ["a", "D"], "without": ["c"], "max_size": 2, "min_count": 5},
        {"target": "Shelf", "max_consequent": None},
    ]:
        named |= {"min_confidence": 0.1, "order_by": "count"}
        rows = [
            [cell if isinstance(cell, list | int) else float(cell) for cell in rule.values()]
            for rule in by_definition.rules(counts, n, **named)
        ]
        shop.check(rows, [0, 1], "rules", **named)
    for kind in ("closed", "maximal"):
        rows = [
            (list(items), len(items), count, count / n)
            for items, count in by_definition.condensed(counts, n, kind).items()
            if {"a", "b"} & set(items) and "e" not in items and 2 <= len(items) <= 3
        ]
        rows.sort(key=lambda row: (-row[2], row[1], row[0]))
        named = {"contains_any": ["a", "b"], "without": ["e"], "min_size": 2, "max_size": 3}
        shop.check(rows, [0], "itemsets", kind=kind, **named)


def test_answers_equal_brute_force_through_changes(db):
    shop = Shop(db)
    for per in ["week", "store", "month", "quarter"][: db.random_steps - 1]:
        shop.change()
        check_counting(shop, per, [(list(left), list(right)) for left, right in RULES])
    check_advice(shop, CARTS.format(list="array_agg"))
    check_filters(shop)
    with pytest.raises(ImscError, match=r"'town' is not. Its dimensions: 'store'\."):
        imsc_sql.measure(db.con, "sales", antecedent="a", consequent="b", per="town")
    best = imsc_sql.rules(db.con, "sales", top=3)
    measured = imsc_sql.measure(db.con, "sales", rules=best)
    assert [row[4] for row in db.rows(measured)] == [row[2] for row in sorted(db.rows(best))]


def test_a_bare_model_of_numbers(db):
    db.put("sales", lines([[10, 2, 7], [10, 2], [10], [7]]), LINES | {"item": "integer"})
    imsc_sql.maintain(db.con, "sales", basket="basket", item="item", min_count=2)
    measured = imsc_sql.measure(db.con, "sales", antecedent=[10, 2], consequent=7)
    assert db.rows(measured) == [([2, 10], [7], None, 4, 1, 0.25, 0.5, 1, None, None, None)]
    related = imsc_sql.related(db.con, "sales", 10)
    assert db.rows(related) == approximately([(2, 2, 1.5, 2 / 3, 4 / 3), (7, 1, 1.5, 1 / 3, 2 / 3)])
    with pytest.warns(ImscWarning, match=r"no item '100'.* Did you mean '10'"):
        found = imsc_sql.baskets(db.con, "sales", contains=10, without=[2, 100])
    assert (list(found.columns), db.rows(found)) == (["basket", "items"], [(3, [10])])
    for per, message in [("store", "Its dimensions: none"), ("month", "has no dates")]:
        with pytest.raises(ImscError, match=message):
            imsc_sql.measure(db.con, "sales", antecedent=2, consequent=7, per=per)
    with pytest.raises(ImscError, match=r"target must be .* Its columns: none"):
        imsc_sql.rules(db.con, "sales", target="shelf")


def planted(seed):
    """Noise in baskets of very different sizes. In it b follows a, and y follows x."""
    pick = random.Random(seed)
    baskets = [pick.sample("bcdefghijklmnopy", pick.choice([1, 1, 2, 6])) for _ in range(600)]
    for basket in baskets[:90]:
        basket += "ab"
    for basket in baskets[90:150]:
        basket += "xy"
    return [sorted(set(basket)) for basket in baskets]


def test_highlights_show_a_link_at_its_own_level(db):
    """b follows a, and so their shelves go together too. Any of y and z follows any of w and x."""
    baskets = ["ab"] * 60 + ["wy", "wz", "xy", "xz"] * 25 + [*"abAABBwxyz"] * 10 + ["o", "p"] * 200
    shelves = ["aA", "bB", "wx", "yz"]
    db.put("sales", lines(baskets))
    db.put("products", [(i, i, shelf) for shelf in shelves for i in shelf], PRODUCTS)
    imsc_sql.maintain(db.con, "sales", min_count=8, item_table="products", groups="shelf")
    found = [row[0] + row[1] for row in db.rows(imsc_sql.highlights(db.con, "sales"))]
    assert found == [["shelf=wx", "shelf=yz"], ["a", "b"]]


def test_highlights_are_what_was_planted(db):
    baskets = planted(1)
    db.put("sales", lines(baskets))
    imsc_sql.maintain(db.con, "sales", min_count=8, max_size=3)
    expected = []
    for left, right in ("ab", "xy"):
        a, c = (sum(item in basket for basket in baskets) for item in (left, right))
        figures = map(float, by_definition.measures(600, a, c, a).values())
        expected.append(([left], [right], *figures, a - a * c / 600))
    assert db.rows(imsc_sql.highlights(db.con, "sales")) == approximately(expected)
