"""top_itemsets: the threshold follows the data."""

import random

import pytest

import imsc_sql
from imsc_sql import ImscError, tuning
from tests import oracle
from tests.mining.invariant import check_bounds
from tests.support import DATA, counts, fill, found, needs_data

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("seed", range(4))
def test_random_changes_equal_brute_force(con, monkeypatch, seed):
    if seed % 2:
        for name, value in {"FIRST_ANCHORS": 1, "ANCHOR_GROWTH": 2, "MOST_TIES": 0}.items():
            monkeypatch.setattr(tuning, name, value)
    chance, baskets, top = random.Random(seed), {}, 12
    scope = {"max_size": 3, "exclude": ["b"]} if seed == 2 else {}
    for step in range(8):
        shares = {item: chance.choice([0.05, 0.3, 0.8]) for item in "abcdefghi"}
        new = [
            [item for item in shares if chance.random() < shares[item]] or ["z"]
            for _ in range(chance.choice([2, 6, 40]))
        ]
        baskets = {key: items for key, items in baskets.items() if key % 9 != step}
        baskets |= dict(enumerate(new, 100 * step))
        fill(con, "shop", [])
        con.execute(f"delete from shop where basket % 9 = {step}")
        fill(con, "shop", new, first_key=100 * step)
        reserve = 0 if seed == 3 else "auto"
        run = imsc_sql.maintain(con, "shop", top_itemsets=top, reserve=reserve, **scope)

        every = oracle.all_counts(baskets.values(), **scope)
        least = oracle.top_count(every, top)
        assert (run.min_count, run.min_support) == (least, None), step
        assert found(con, "shop") == {items: n for items, n in every.items() if n >= least}
        assert run.itemsets == len(found(con, "shop"))
        check_bounds(con, "shop", every, least)
        top = chance.choice([top, top, 1, 5, 30, 400])
    assert imsc_sql.verify(con, "shop")


def test_the_commonest_pair_sets_the_threshold(con):
    fill(con, "shop", "abc ab a c")
    assert imsc_sql.maintain(con, "shop", top_itemsets=1).min_count == 2
    assert found(con, "shop") == counts("a:3 b:2 c:2 ab:2")


def test_a_model_with_no_threshold_gets_a_thousand_until_it_is_given_one(con):
    fill(con, "shop", "ab ab c")
    imsc_sql.maintain(con, "shop")
    assert imsc_sql.describe(con, "shop")["top_itemsets"] == 1000
    assert imsc_sql.maintain(con, "shop").scenario == "unchanged"
    assert imsc_sql.maintain(con, "shop", min_count=1).itemsets == 4
    assert imsc_sql.describe(con, "shop")["top_itemsets"] is None


def test_ties_that_pass_the_limit_are_refused(con):
    con.execute("create table shop as from range(2) as b (basket), range(30) as i (item)")
    with pytest.raises(ImscError, match="all that tie with the last"):
        imsc_sql.maintain(con, "shop", top_itemsets=10)
    assert imsc_sql.maintain(con, "shop", top_itemsets=10, max_size=2).itemsets == 465


def test_ties_below_the_final_threshold_do_not_explode(con):
    con.execute(
        "create table shop as from range(10) as b (basket), range(11) as i (item) "
        "union all from range(10, 15) as b (basket), range(100, 160) as i (item)"
    )
    run = imsc_sql.maintain(con, "shop", top_itemsets=1000)
    assert (run.min_count, run.itemsets) == (10, 2047)


@needs_data
@pytest.mark.parametrize(
    ("file", "columns"),
    [
        ("chess.dat", {}),
        ("online_retail/2010-12-01.csv", {"basket": "InvoiceNo", "item": "StockCode"}),
    ],
)
def test_data_that_explodes_at_a_guessed_threshold(con, file, columns):
    run = imsc_sql.maintain(con, "m", source=DATA / file, **columns)
    longer = [count for items, count in found(con, "m").items() if len(items) > 1]
    assert sum(count > run.min_count for count in longer) < 1000 <= len(longer)
    assert imsc_sql.verify(con, "m")
