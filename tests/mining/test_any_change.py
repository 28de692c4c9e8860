"""The stateful property test: after any change, the model equals brute force."""

import random
from collections import defaultdict
from datetime import date, timedelta

import duckdb
import pytest

import imsc_sql
from imsc_sql import tuning
from imsc_sql.engines.duckdb import DuckDBEngine
from tests import oracle
from tests.mining.invariant import check_bounds
from tests.support import exhaustive, found

ITEMS = "abcdefgh"
FIRST_DAY = date(2026, 1, 1)


class Shop:
    """A table that changes at random, a model that follows it, and the truth about both."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.con = duckdb.connect()
        self.con.execute("create table sales (basket integer, item varchar, day date)")
        self.settings = {
            "min_support": 0.2,
            "event_time": "day",
            "basket": "basket",
            "item": "item",
        }
        self.settings["reserve"] = self.random.choice([0, "auto", 0.5])
        self.today = 0
        self.baskets = {}
        self.counts = {}
        self.frequent = {}
        self.add_higher(self.random.choice([0, 40, 120]))

    def insert(self, keys):
        self.today += 1
        weights = [self.random.choice([0.15, 0.4, 0.75]) for _ in ITEMS]
        day = FIRST_DAY + timedelta(self.today)
        rows = []
        for key in keys:
            items = [
                f"'{i}'" for i, w in zip(ITEMS, weights, strict=True) if self.random.random() < w
            ]
            if self.random.random() < 0.05:
                items.append(f"'new{self.today}'")
            rows += [f"({key}, {item}, '{day}')" for item in items or ["null"]]
        if rows:
            self.con.execute(f"insert into sales values {', '.join(rows)}")

    def keys(self, most):
        keys = [
            key
            for (key,) in self.con.sql("select distinct basket from sales order by 1").fetchall()
        ]
        return self.random.sample(keys, min(len(keys), self.random.randint(1, most))) or [0]

    def add_higher(self, count=None):
        start = 1000 * (self.today + 1)
        self.insert(range(start, start + (self.random.randint(1, 12) if count is None else count)))

    def add_anywhere(self):
        self.insert(self.random.sample(range(-500, 500), self.random.randint(1, 8)))

    def add_late_rows(self):
        self.insert(self.keys(3))

    def update(self):
        old, new = self.random.sample(ITEMS, 2)
        self.con.execute(
            f"update sales set item = '{new}' where item = '{old}' and basket in {self.keys(15)}"
        )

    def delete(self):
        self.con.execute(f"delete from sales where basket in {self.keys(15)}")

    def prune(self):
        self.con.execute("delete from sales where basket < (select min(basket) + 10 from sales)")

    def delete_rows(self):
        item = self.random.choice(ITEMS)
        self.con.execute(f"delete from sales where item = '{item}' and basket in {self.keys(30)}")

    def swap(self):
        one, other = (self.keys(1)[0] for _ in range(2))
        self.con.execute(
            f"update sales set basket = {one + other} - basket "
            f"where basket in ({one}, {other}) and item < 'd'"
        )

    def merge(self):
        self.con.execute(
            f"""merge into sales using (select unnest({self.keys(5)}) as basket) as fix
            on sales.basket = fix.basket and sales.item = 'a'
            when matched then update set item = 'b'
            when not matched then insert values (fix.basket, 'a', '{FIRST_DAY}')"""
        )

    def recreate(self):
        if self.random.random() < 0.3:
            self.con.execute("truncate sales")
        self.con.execute("create or replace table sales as from sales where basket % 7 <> 0")

    def change_threshold(self):
        self.settings.pop("min_support", None)
        self.settings.pop("min_count", None)
        if self.random.random() < 0.75:
            self.settings["min_support"] = self.random.randint(4, 40) / 100
        else:
            self.settings["min_count"] = self.random.randint(1, 25)

    def change_setting(self):
        name, values = self.random.choice(
            [
                ("reserve", [0, "auto", 0.2, 0.6]),
                ("keep_last", [None, "2 days", "5 days", "9 days"]),
                ("keep_last", [None, "4 days", "20 days"]),
                ("max_size", [None, 1, 2, 3]),
                ("exclude", [None, ["a"], ["b", "c"]]),
            ]
        )
        self.settings[name] = self.random.choice(values)

    def change(self):
        changes = [self.add_higher] * 5 + [self.change_threshold] * 2
        changes += [self.add_anywhere, self.add_late_rows, self.update, self.delete, self.prune]
        changes += [self.delete_rows, self.swap, self.merge, self.recreate, self.change_setting]
        for change in self.random.sample(changes, self.random.choice([0, 1, 1, 1, 2, 3])):
            change()

    def current_baskets(self):
        items, newest = defaultdict(set), {}
        for key, item, day in self.con.sql("from sales").fetchall():
            items[key] |= {item} - {None}
            newest[key] = max(day, newest.get(key, day))
        if items and self.settings.get("keep_last"):
            start = max(newest.values()) - timedelta(int(self.settings["keep_last"].split()[0]))
            return {key: basket for key, basket in items.items() if newest[key] > start}
        return dict(items)

    def maintain_and_check(self):
        run = imsc_sql.maintain(self.con, "sales", **self.settings)
        setting = self.settings.get
        baskets = self.current_baskets()
        counts = oracle.all_counts(baskets.values(), setting("max_size"), setting("exclude") or ())
        least = oracle.least_count(len(baskets), setting("min_support"), setting("min_count"))
        frequent = {items: count for items, count in counts.items() if count >= least}

        assert found(self.con, "sales") == frequent
        assert (run.baskets, run.min_count, run.itemsets) == (len(baskets), least, len(frequent))
        assert run.added == sum(self.baskets.get(key) != baskets[key] for key in baskets)
        assert run.removed == sum(baskets.get(key) != self.baskets[key] for key in self.baskets)
        self.check_changes(run, counts, frequent)
        check_bounds(self.con, "sales", counts, least)
        if self.settings["reserve"] == 0 and run.cpt is not None:
            assert run.cpt == least - (self.least - 1)
        self.least = least
        self.baskets, self.counts, self.frequent = baskets, counts, frequent
        return run

    def check_changes(self, run, counts, frequent):
        winners, losers = frequent.keys() - self.frequent, self.frequent.keys() - frequent
        assert (run.winners, run.losers) == (len(winners), len(losers))
        rows = imsc_sql.changes(self.con, "sales").fetchall()
        assert {(tuple(row[0]), row[1]) for row in rows} == {
            *((items, "winner") for items in winners),
            *((items, "loser") for items in losers),
        }
        if run.scenario != "mine":
            for items, _, old_count, new_count in rows:
                assert (old_count, new_count) == (self.counts[tuple(items)], counts[tuple(items)])


def scenarios_of(seed, steps):
    shop = Shop(seed)
    scenarios = set()
    for _ in range(steps):
        scenarios.add(shop.maintain_and_check().scenario)
        shop.change()
    return scenarios


def join_in_parts(monkeypatch):
    monkeypatch.setattr(DuckDBEngine, "parts_to_join", lambda self, rows: min(1 + rows // 4, 3))


def think_big(monkeypatch):
    """Make a few baskets take the paths that are there for millions, and spend their reserve."""
    join_in_parts(monkeypatch)
    small = {"LINES_PER_BATCH": 100, "MOST_SCANS": 3, "WORD_BITS": 8, "DELTA_WORD_BITS": 8}
    small |= {"MOST_BITS_IN_WHOLE_WORDS": 0, "PAIRS_PER_SLICE": 8, "CANDIDATES_PER_SLICE": 30}
    for name, value in (small | {"TRIFLING_BASKETS": 5, "FREE_RESERVE": 40}).items():
        monkeypatch.setattr(tuning, name, value)


def test_any_change_equals_brute_force_in_every_scenario():
    seen = set().union(*(scenarios_of(seed, steps=20) for seed in range(2)))
    assert seen == {"mine", "IMSC1", "IMSC2", "IMSC3", "unchanged"}


@pytest.mark.slow
def test_slices_batches_and_split_words_equal_brute_force(monkeypatch):
    think_big(monkeypatch)
    assert scenarios_of(seed=0, steps=20) >= {"mine", "IMSC1", "IMSC3"}


@pytest.mark.slow
def test_whole_words_joined_in_parts_equal_brute_force(monkeypatch):
    join_in_parts(monkeypatch)
    assert scenarios_of(seed=1, steps=20) >= {"mine", "IMSC1"}


@pytest.mark.slow
@pytest.mark.parametrize("seed", [2, 3, *exhaustive(4, 5, 6, 7)])
def test_long_histories_equal_brute_force(seed, monkeypatch):
    if seed % 3 == 0:
        think_big(monkeypatch)
    assert len(scenarios_of(seed, steps=30)) >= 3
