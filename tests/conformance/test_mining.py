"""Every engine gives exactly the itemsets that brute force gives."""

import random
from datetime import date, timedelta

import pytest

import imsc_sql
from tests import oracle
from tests.conformance.backends import LINES, lines
from tests.support import DATA, counts, needs_data

HISTORY = "A A D AB AC CD ABC ABC BCD ABCD"
COLUMNS = {"basket": "basket", "item": "item"}


@pytest.mark.parametrize(
    ("support", "increment", "new_support", "cpt", "scenario", "result"),
    [
        (0.30, "ABD BD BCD", 0.35, 3, "IMSC1", "A:8 B:8 C:7 D:7 AB:5 BC:5 BD:5"),
        (0.50, "AB BC C", 0.25, 0, "IMSC2", "A:8 B:7 C:8 D:4 AB:5 AC:4 BC:5"),
        (0.30, "AB BC C", 0.40, 4, "IMSC3", "A:8 B:7 C:8"),
        (0.25, "BD", 0.25, 1, "IMSC1", "A:7 B:6 C:6 D:5 AB:4 AC:4 BC:4 BD:3 CD:3 ABC:3"),
    ],
    ids=["case1", "case2", "case3", "case4"],
)
def test_the_papers_cases(db, support, increment, new_support, cpt, scenario, result):
    db.put("history", lines(HISTORY))
    db.put("increment", lines(increment, first_key=11))
    imsc_sql.maintain(db.con, "history", min_support=support, reserve=0, **COLUMNS)
    run = imsc_sql.maintain(db.con, "history", increment="increment", min_support=new_support)
    assert (run.scenario, run.cpt) == (scenario, cpt)
    assert db.found("history") == counts(result)


def random_baskets(chance, count):
    weights = {item: chance.choice([0.15, 0.4, 0.75]) for item in "abcdefg"}
    return [
        [item for item, weight in weights.items() if chance.random() < weight] or [None]
        for _ in range(count)
    ]


@pytest.mark.parametrize("reserve", [0, "auto"])
def test_random_additions_removals_and_thresholds(db, reserve):
    chance = random.Random(f"conformance {reserve}")
    baskets = dict(enumerate(random_baskets(chance, 150)))
    support = 0.15
    for step in range(1, db.random_steps + 2):
        db.put("sales", [(key, item) for key, basket in baskets.items() for item in basket])
        run = imsc_sql.maintain(db.con, "sales", min_support=support, reserve=reserve, **COLUMNS)
        assert db.found("sales") == oracle.frequent(baskets.values(), support), step
        assert run.baskets == len(baskets)

        baskets.update(enumerate(random_baskets(chance, chance.randint(1, 20)), 1000 * step))
        if step % 2 == 0:
            gone = chance.sample(sorted(baskets), chance.randint(2, 14))
            baskets = {key: basket for key, basket in baskets.items() if key not in gone}
            baskets[gone[0]] = random_baskets(chance, 1)[0]
        if step % 3 == 0:
            support = chance.randint(5, 35) / 100


def test_increments_merge_and_may_be_retried(db):
    db.put("empty", [])
    db.put("first", lines("ab ac"))
    db.put("second", lines("b bd", first_key=2))
    assert imsc_sql.maintain(db.con, "m", source="empty", min_count=2, **COLUMNS).baskets == 0
    imsc_sql.maintain(db.con, "m", increment="first")
    assert db.found("m") == counts("a:2")
    run = imsc_sql.maintain(db.con, "m", increment="second")
    assert (run.baskets, run.added, run.removed) == (3, 2, 1)
    assert imsc_sql.maintain(db.con, "m", increment="second").scenario == "unchanged"
    assert db.found("m") == counts("a:2 b:3 ab:2")


def dated(baskets_by_day):
    rows = []
    for day, (first_key, baskets) in baskets_by_day.items():
        rows += [(*line, date(2026, 1, 1) + timedelta(day)) for line in lines(baskets, first_key)]
    return rows


def test_a_watermark_reads_ties_and_late_rows_but_nothing_older(db):
    columns = LINES | {"day": "date"}
    db.put("sales", dated({0: (1, "ab ab"), 1: (3, "a")}), columns)
    imsc_sql.maintain(db.con, "sales", min_count=2, watermark="day", **COLUMNS)
    db.put("sales", dated({0: (1, "ab zz"), 1: (3, "ac c"), 2: (1, "c")}), columns)
    imsc_sql.maintain(db.con, "sales")
    assert db.found("sales") == oracle.frequent(["abc", "ab", "ac", "c"], min_count=2)


def test_a_window_slides_and_widens(db):
    columns = LINES | {"day": "date"}
    days = {0: (1, "ab ab"), 5: (3, "bc bc")}
    db.put("sales", dated(days), columns)
    imsc_sql.maintain(db.con, "sales", min_count=2, event_time="day", keep_last="7 days", **COLUMNS)
    db.put("sales", dated(days | {7: (5, "cd cd")}), columns)
    run = imsc_sql.maintain(db.con, "sales")
    assert (run.added, run.removed) == (2, 2)
    assert db.found("sales") == counts("b:2 c:4 d:2 bc:2 cd:2")
    imsc_sql.maintain(db.con, "sales", keep_last="8 days")
    assert db.found("sales") == counts("a:2 b:4 c:4 d:2 ab:2 bc:2 cd:2")


def test_composite_keys_number_items_and_scope(db):
    baskets = [[2, 10, 7, 1], [2, 10, 7, 7], [2, 10, 1], [None]]
    keys = [("x", 1), ("x", 2), ("y", 1), ("y", 2)]
    rows = [(*key, item) for key, basket in zip(keys, baskets, strict=True) for item in basket]
    db.put("sales", [*rows, ("x", None, 2)], {"shop": "text", "till": "integer", "sku": "integer"})
    scope = {"min_support": 0.5, "max_size": 2, "exclude": [1]}
    with pytest.warns(imsc_sql.ImscWarning, match="1 row with a NULL basket"):
        run = imsc_sql.maintain(db.con, "sales", basket=["shop", "till"], item="sku", **scope)
    assert run.baskets == 4
    assert db.found("sales") == oracle.frequent(baskets, **scope)


@pytest.mark.slow
@needs_data
def test_retail_has_the_published_itemsets(db):
    baskets = [list(map(int, line.split())) for line in (DATA / "retail.dat").open()]
    columns = {"basket": "integer", "item": "integer"}
    db.put("retail", lines(baskets[:87_000]), columns)
    db.put("rest", lines(baskets[87_000:], first_key=87_001), columns)
    imsc_sql.maintain(db.con, "retail", min_support=0.005, **COLUMNS)
    run = imsc_sql.maintain(db.con, "retail", increment="rest")
    assert (run.scenario, run.baskets, run.itemsets) == ("IMSC1", 88_162, 580)
    assert len(db.found("retail")) == 580


def test_items_may_change_their_type(db):
    db.put("sales", lines("ab ab"))
    imsc_sql.maintain(db.con, "sales", min_count=2, **COLUMNS)
    db.put("sales", lines([[2, 10]] * 2), LINES | {"item": "integer"})
    assert imsc_sql.maintain(db.con, "sales").losers == 3
    assert db.found("sales") == {(2,): 2, (10,): 2, (2, 10): 2}


def test_a_select_of_cells_that_hold_several_items(db):
    db.put("sales", [(1, "a; b"), (2, "b;a"), (3, None), (4, "c")])
    source = "select * from sales where basket < 4"
    run = imsc_sql.maintain(db.con, "m", source=source, separator=";", min_count=2, **COLUMNS)
    assert run.baskets == 3
    assert db.found("m") == counts("a:2 b:2 ab:2")
