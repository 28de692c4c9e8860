"""The readers against others: mlxtend, and published results."""

import pytest

import imsc_sql
from imsc_sql import ImscError, to_mlxtend
from tests.readers.support import both_ways, mined, records
from tests.support import DATA, needs_data


def assert_as_mlxtend(con, baskets, min_support):
    pandas = pytest.importorskip("pandas")
    patterns = pytest.importorskip("mlxtend.frequent_patterns")

    def assert_same(ours, theirs, keys):
        def in_order(frame):
            by_items = frame.sort_values(keys, key=lambda sets: sets.map(sorted).map(tuple))
            return by_items.reset_index(drop=True)

        pandas.testing.assert_frame_equal(in_order(ours), in_order(theirs), rtol=1e-9, atol=1e-12)

    one_hot = pandas.DataFrame([dict.fromkeys(basket, 1) for basket in baskets]).notna()
    their_itemsets = patterns.fpgrowth(one_hot, min_support, use_colnames=True)
    our_itemsets = to_mlxtend(imsc_sql.itemsets(con, "t"))
    assert_same(our_itemsets, their_itemsets, ["itemsets"])

    our_rules = to_mlxtend(imsc_sql.rules(con, "t", min_confidence=0, max_consequent=None))
    for itemsets in (their_itemsets, our_itemsets):
        their_rules = patterns.association_rules(itemsets, min_threshold=0)
        assert_same(our_rules, their_rules, ["antecedents", "consequents"])


def test_frames_are_those_of_mlxtend(con):
    baskets = ["abc", "abc", "ab", "ac", "b", "cd", "acd"]
    mined(con, baskets, min_count=2)
    assert_as_mlxtend(con, baskets, 0.25)

    some, none = (to_mlxtend(imsc_sql.rules(con, "t", min_lift=lift)) for lift in (0, 99))
    assert none.empty
    assert none.dtypes.equals(some.dtypes)
    with pytest.raises(ImscError, match="lacks the columns 'support'"):
        to_mlxtend(imsc_sql.changes(con, "t"))


def published(test):
    return pytest.mark.slow(needs_data(test))


@published
@both_ways
def test_groceries(con, read):
    imsc_sql.maintain(con, "t", source=DATA / "groceries.csv", min_support=0.001)
    rules = read(con, "rules", "t").fetchall()
    assert len(rules) == 5668
    assert rules[0][:3] == (["Instant food products", "soda"], ["hamburger meat"], 12)

    imsc_sql.maintain(con, "t", min_support=0.005)
    assert len(read(con, "rules", "t").fetchall()) == 120

    imsc_sql.maintain(con, "t", min_support=0.006)
    assert len(read(con, "rules", "t", min_confidence=0.25).fetchall()) == 463
    herbs = records(read(con, "rules", "t", min_confidence=0.25, antecedent="herbs"))[0]
    assert herbs["consequent"] == ["root vegetables"]
    assert (herbs["count"], herbs["confidence"], round(herbs["lift"], 6)) == (69, 0.43125, 3.956477)


@published
def test_groceries_has_the_measures_of_mlxtend(con):
    file = DATA / "groceries.csv"
    imsc_sql.maintain(con, "t", source=file, min_support=0.006)
    lines = file.read_text(encoding="utf-8").splitlines()
    baskets = [[item.strip() for item in line.split(",") if item] for line in lines]
    assert_as_mlxtend(con, baskets, 0.006)


@published
def test_market_basket_optimisation(con):
    imsc_sql.maintain(con, "t", source=DATA / "Market_Basket_Optimisation.csv", min_support=0.004)
    rules = [row[:3] for row in imsc_sql.rules(con, "t", min_confidence=0.2).fetchall()]
    assert len(rules) == 810
    assert (["light cream"], ["chicken"], 34) in rules


@published
def test_bread_basket(con):
    file = DATA / "BreadBasket_DMS.csv"
    imsc_sql.maintain(con, "t", source=file, basket="Transaction", item="Item", min_support=0.05)
    rows = imsc_sql.itemsets(con, "t", contains="Coffee").fetchall()
    supports = {tuple(items): round(support, 6) for items, _, _, support in rows}
    assert (supports["Coffee",], supports["Cake", "Coffee"]) == (0.475081, 0.054349)


@published
def test_closed_itemsets_of_chess(con):
    imsc_sql.maintain(con, "t", source=DATA / "chess.dat", min_count=2000, reserve=0)
    assert len(imsc_sql.itemsets(con, "t", kind="closed").fetchall()) == 68_967
