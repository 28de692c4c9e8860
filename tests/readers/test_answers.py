"""Labels and the readers that count in baskets, from Python and as stored macros."""

import random
from contextlib import closing
from decimal import Decimal
from pathlib import Path

import duckdb
import pytest

import imsc_sql
from imsc_sql import ImscError, ImscWarning
from tests.conformance import test_answers as shared
from tests.conformance.backends.duckdb import Backend
from tests.readers.support import REFUSALS, arrows, both_ways, in_python, in_sql, mined, records
from tests.support import fill, traced

pytestmark = pytest.mark.slow

GROCERIES = Path(__file__).parents[3] / "shared" / "data" / "groceries.csv"
on_public_data = pytest.mark.skipif(not GROCERIES.exists(), reason="the public data is not here")


@pytest.fixture(scope="module")
def shop(tmp_path_factory):
    """Read-only. Beside the model `shop` is `bare`, which has no labels, dimension or value."""
    path = tmp_path_factory.mktemp("shop") / "shop_file.duckdb"
    with duckdb.connect(path) as con:
        con.execute("""
            create table shop as
            select receipt, item, cast(value as decimal(9, 2)) as value, store from (values
                (1, 'a', 2, 'N'), (1, 'b', 3, 'N'), (1, 'c', 5, 'N'), (2, 'a', 2, 'N'),
                (2, 'a', 2, 'N'), (2, 'b', 3, 'N'), (3, 'a', 2, 'S'), (4, 'c', 5, 'S')
            ) as lines (receipt, item, value, store);
            create table names as from (values ('a', 'Pasta'), ('c', 'Sauce')) as _ (item, name);
            create table given as select 'me' as owner, ['a'] as items;
        """)
        settings = {"source": "shop", "item": "item", "min_count": 2}
        details = {"dimensions": "store", "value": "value", "item_table": "names", "label": "name"}
        imsc_sql.maintain(con, "shop", basket="receipt", **settings, **details)
        imsc_sql.maintain(con, "bare", basket=["store", "receipt"], **settings)
    with duckdb.connect(path, read_only=True) as con:
        yield con


@both_ways
def test_small_right_answers(shop, read):
    def measure(name, left, right, **more):
        rows = read(shop, "measure", name, antecedent=left, consequent=right, **more).fetchall()
        return [row[2:11] for row in rows]

    assert measure("shop", "a", "b") == [(None, 4, 2, 0.5, 2 / 3, 4 / 3, 6, 6, 17)]
    assert isinstance(measure("shop", "a", "b")[0][-1], Decimal)
    assert measure("shop", "a", "b", per="Store") == [
        ("N", 2, 2, 1, 1, 1, 6, 6, 17),
        ("S", 2, 0, 0, 0, None, 0, 0, 0),
    ]
    assert measure("bare", "b", "c") == [(None, 4, 1, 0.25, 0.5, 1, None, None, None)]
    assert read(shop, "related", "shop", "a", min_count=0).fetchall() == [
        ("b", 2, 1.5, 2 / 3, 4 / 3, "b"),
        ("c", 1, 1.5, 1 / 3, 2 / 3, "Sauce"),
    ]
    found = [records(read(shop, "baskets", n, contains="a", without="b")) for n in ("shop", "bare")]
    assert found == [
        [{"receipt": 3, "items": ["a"], "labels": ["Pasta"]}],
        [{"store": "S", "receipt": 3, "items": ["a"]}],
    ]
    advice = {"owner": "me", "item": "b", "confidence": 2 / 3, "lift": 4 / 3, "antecedent": ["a"]}
    assert records(read(shop, "recommend_for", "bare", "given")) == [advice]


@both_ways
def test_only_a_model_with_labels_gets_their_columns(shop, read):
    for reader, added in [
        ("changes", ["labels"]),
        ("highlights", ["antecedent_labels", "consequent_labels"]),
    ]:
        assert read(shop, reader, "shop").columns == read(shop, reader, "bare").columns + added


@both_ways
@pytest.mark.parametrize(
    ("reader", "arguments", "message"),
    [
        ("measure", {}, "Pass both antecedent and consequent"),
        ("measure", {"antecedent": "a"}, "Pass both antecedent and consequent"),
        ("measure", {"antecedent": "a", "consequent": "b", "per": "town"}, "dimensions: 'store'"),
        ("measure", {"antecedent": "a", "consequent": "b", "per": "week"}, "has no dates"),
        ("rules", {"target": "aisle"}, "target must be a categorical or group column"),
        ("baskets", {"top": 0}, "top must be a whole number"),
    ],
)
def test_bad_arguments_are_refused(shop, read, reader, arguments, message):
    with pytest.raises(REFUSALS[read], match=message):
        read(shop, reader, "shop", **arguments).fetchall()


@pytest.mark.parametrize(
    ("carts", "message"),
    [
        ("absent", "no table 'absent'"),
        ("names", "needs a list of items in 'items'"),
        ("select ['a'] as items, 1 as lift", "its own columns 'lift'"),
        ("drop table names", "only reads"),
        (7, "must be a table's name"),
    ],
)
def test_bad_carts_are_refused(shop, carts, message):
    with pytest.raises(ImscError, match=message):
        imsc_sql.recommend_for(shop, "shop", carts)


def test_an_unknown_item_gets_near_matches_and_the_rows_as_before(shop):
    with pytest.warns(ImscWarning, match=r"no item 'pasda'. Did you mean 'a' \('Pasta'\)\?"):
        assert imsc_sql.rules(shop, "shop", antecedent="pasda").fetchall() == []


def test_a_name_in_place_of_an_item_is_not_measured(shop):
    for rule in [{"antecedent": "pasta", "consequent": "b"}, {"rules": [("pasta", "b")]}]:
        with pytest.raises(ImscError, match=r"Did you mean 'a' \('Pasta'\)\? Pass the item"):
            imsc_sql.measure(shop, "shop", **rule)


def test_database_keeps_its_place_among_the_parameters(shop):
    assert len(shop.sql("from imsc.itemsets('bare', 'all', null, 1, 'shop_file')")) == 1


def test_the_macros_equal_brute_force():
    with closing(Backend(None)) as db:
        shop = shared.Shop(db, lambda r, *a, **n: in_sql(db.con, r, "sales", *a, **n).fetchall())
        shop.change()
        shop.change()
        db.con.execute("create table asked (antecedent text[], consequent text[])")
        pairs = [(list(left), list(right)) for left, right in shared.RULES]
        db.con.executemany("insert into asked values (?, ?)", pairs)
        db.con.execute(f"create table carts as {shared.CARTS.format(list='list')}")
        shared.check_counting(shop, "month", "asked")
        shared.check_advice(shop, "carts")
        shared.check_filters(shop)


def test_views_and_macros_follow_labels_and_a_new_name_publishes_nothing(con):
    mined(con, "12")
    con.execute("alter table t alter item type integer")
    con.execute("create table names as select 2 as item, 'Tea' as name")
    imsc_sql.maintain(con, "t", item_table="names", label="name")
    con.execute("update names set name = 'Ale'")
    with traced() as statements:
        imsc_sql.maintain(con, "t")
    assert not [statement for statement in statements if statement.step.startswith("readers/")]
    for table in ("imsc.t_itemsets", "imsc.itemsets('t')"):
        assert con.sql(f"select labels from {table} where size = 2").fetchall() == [(["1", "Ale"],)]
    imsc_sql.maintain(con, "t", label=None, item_table=None)
    assert con.sql("from imsc.t_itemsets").columns == in_sql(con, "itemsets", "t").columns
    assert "labels" not in in_sql(con, "itemsets", "t").columns


def test_highlights_are_not_all_about_one_item(con):
    followers = {"b": 60, "c": 55, "d": 50, "e": 45, "f": 40}
    baskets = [f"a{item}" for item, count in followers.items() for _ in range(count)]
    mined(con, " ".join(baskets + ["xy"] * 30 + ["z"] * 600))
    for read in (in_python, in_sql):
        assert arrows(read(con, "highlights", "t")) == {"b>a", "c>a", "d>a", "x>y"}
        assert arrows(read(con, "highlights", "t", top=1)) == {"b>a"}


def shuffled(baskets, seed):
    """The baskets keep their sizes, and so large ones still bring items together."""
    items = [item for basket in baskets for item in basket]
    random.Random(seed).shuffle(items)
    return [[items.pop() for _ in basket] for basket in baskets]


def test_highlights_are_empty_on_shuffled_baskets(con):
    fooled = 0
    for seed in range(3):
        fill(con, "t", shuffled(shared.planted(seed), seed), first_key=1)
        imsc_sql.maintain(con, "t", basket="basket", item="item", min_count=3, max_size=3)
        assert imsc_sql.highlights(con, "t").fetchall() == []
        fooled += len(imsc_sql.rules(con, "t", min_confidence=0, max_p_value=1e-3))
        con.execute("drop table t")
    assert fooled


@on_public_data
def test_the_published_results_for_the_groceries_hierarchy(con):
    hierarchy = GROCERIES.with_name("groceries_hierarchy.csv")
    settings = {"item_table": str(hierarchy), "groups": "level2", "min_support": 0.005}
    imsc_sql.maintain(con, "g", source=GROCERIES, **settings)
    assert len(imsc_sql.rules(con, "g", min_confidence=0.8)) == 838
    imsc_sql.maintain(con, "g", min_support=0.01)
    assert len(imsc_sql.rules(con, "g", min_confidence=0.9)) == 1
