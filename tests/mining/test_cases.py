"""Small inputs on which miners tend to go wrong, and bad arguments."""

from decimal import Decimal
from fractions import Fraction

import duckdb
import pytest

import imsc_sql
from imsc_sql import ImscError, ImscWarning
from imsc_sql.store.model import Model
from tests.support import counts, fill, found, traced


def mined(con, baskets, **settings):
    fill(con, "shop", baskets)
    imsc_sql.maintain(con, "shop", **settings)
    return found(con, "shop")


def two_equal_baskets(con, items):
    con.execute(f"create table shop as from range(2) as b (basket), range({items}) as i (item)")


def test_a_rare_item_becomes_frequent(con):
    assert mined(con, "ab ac", min_count=2) == counts("a:2")
    fill(con, "shop", "b", first_key=3)
    imsc_sql.maintain(con, "shop")
    assert found(con, "shop") == counts("a:2 b:2")


@pytest.mark.parametrize("support", [0.28, "28%", "0.28", Decimal("0.28"), Fraction(7, 25)])
def test_exactly_on_the_support(con, support):
    assert mined(con, "a " * 7 + "b " * 18, min_support=support) == counts("a:7 b:18")


def test_repeated_items_count_once(con):
    assert mined(con, "abb ab", min_count=2) == counts("a:2 b:2 ab:2")


def test_extra_columns_do_not_split_baskets(con):
    con.execute(
        "create table shop as from (values (1, 'a', 'Mon'), (1, 'b', 'Wed'), (2, 'a', 'Mon')) "
        "as lines (basket, item, day)"
    )
    assert imsc_sql.maintain(con, "shop", basket="basket", item="item", min_count=1).baskets == 2
    assert found(con, "shop") == counts("a:2 b:1 ab:1")


def test_a_null_item_counts_its_basket_and_a_null_basket_is_skipped(con):
    fill(con, "shop", "a a")
    con.execute("insert into shop values (3, null), (null, 'a'), (null, 'b')")
    with pytest.warns(ImscWarning, match="2 rows with a NULL basket"):
        assert imsc_sql.maintain(con, "shop", min_count=1).baskets == 3
    assert found(con, "shop") == counts("a:2")


def test_no_silent_length_cap(con):
    two_equal_baskets(con, 11)
    assert imsc_sql.maintain(con, "shop", min_count=2).itemsets == 2047


def test_an_explosion_is_refused_before_it_is_counted(con):
    two_equal_baskets(con, 30)
    with traced() as statements, pytest.raises(ImscError, match=r"level 8 .* max_size=7"):
        imsc_sql.maintain(con, "shop", min_count=2)
    assert sum(statement.step == "mining/itemsets.numbered" for statement in statements) <= 3
    assert imsc_sql.maintain(con, "shop", min_count=2, max_size=3).itemsets == 4525


@pytest.mark.parametrize("reserve", [0, "auto"])
def test_an_explosion_that_the_items_alone_show_is_refused_before_any_pair(con, reserve):
    two_equal_baskets(con, 9000)
    imsc_sql.maintain(con, "shop", min_count=5, reserve=reserve)
    with traced() as statements, pytest.raises(ImscError, match="level 2"):
        imsc_sql.maintain(con, "shop", min_count=2)
    assert "mining/projection" not in {statement.step for statement in statements}


def test_max_itemsets_is_inclusive_and_keeps_the_old_model(con):
    assert len(mined(con, "abc ab ac bc abc", min_count=3, max_itemsets=6)) == 6
    with pytest.raises(ImscError, match="level 3"):
        imsc_sql.maintain(con, "shop", min_count=2)
    assert len(found(con, "shop")) == 6
    assert imsc_sql.maintain(con, "shop").scenario == "unchanged"


def test_a_basket_too_large_to_pair_up_is_refused(con):
    con.execute(
        "create table shop as from range(2) as b (basket), range(20000) as i (item) "
        "union all select 2 + item, item from range(20000) as i (item)"
    )
    with pytest.raises(ImscError, match=r"too large to pair up.*20,000 frequent items"):
        imsc_sql.maintain(con, "shop", min_count=2)
    # Here the items are only in the reserve, which must not cost the answer.
    assert imsc_sql.maintain(con, "shop", min_count=4, reserve=0.5).itemsets == 0


def test_many_rare_items(con):
    con.execute("set memory_limit = '200MB'")
    con.execute(
        "create table shop as select basket, unnest(['x', 'own' || basket]) as item "
        "from range(100000) as b (basket)"
    )
    imsc_sql.maintain(con, "shop", min_count=2)
    assert found(con, "shop") == {("x",): 100_000}


def test_nothing_frequent_is_explained(con):
    with pytest.warns(ImscWarning, match="best support is 1/3"):
        assert mined(con, "a b c", min_support=0.5) == {}
    assert imsc_sql.itemsets(con, "shop").columns == ["items", "size", "count", "support"]


def test_the_best_support_is_not_an_excluded_items(con):
    with pytest.warns(ImscWarning, match="best support is 1/3"):
        assert mined(con, "ab a a", min_count=2, exclude="a") == {}


def test_excluding_what_no_basket_has_is_warned_of(con):
    with pytest.warns(ImscWarning, match="exclude names 'a,b', which"):
        assert mined(con, "ab", min_count=1, exclude=["a,b", "b"]) == counts("a:1")


def test_an_empty_start(con):
    assert mined(con, "", min_support=0.5) == {}
    assert imsc_sql.maintain(con, "shop").scenario == "unchanged"
    assert mined(con, "ab ab c") == counts("a:2 b:2 ab:2")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"min_support": 0}, "above 0"),
        ({"min_support": -1}, "above 0"),
        ({"min_support": float("nan")}, "above 0"),
        ({"min_support": "lots"}, "above 0"),
        ({"min_support": True}, "above 0"),
        ({"min_support": 2}, "min_count=2.*'2%'"),
        ({"min_count": 0.5}, "whole number.*min_support"),
        ({"min_count": 2, "min_support": 0.5}, "only one"),
        ({"min_count": 2, "top_itemsets": 5}, "only one"),
        ({"min_count": 1, "max_size": 0}, "max_size"),
        ({"min_count": 1, "reserve": 1}, "reserve"),
        ({"min_count": 1, "keep_last": "3 days"}, "needs event_time"),
        ({"min_count": 1, "keep_last": "a while"}, "90 days"),
        ({"min_count": 1, "source": "shop", "increment": "shop"}, "not both"),
    ],
)
def test_bad_settings_store_nothing(con, settings, message):
    with pytest.raises(ImscError, match=message):
        mined(con, "ab", **settings)
    assert con.sql("from duckdb_schemas() where schema_name = 'imsc'").fetchall() == []


def test_an_unknown_model_names_the_known_ones(con):
    mined(con, "ab", min_count=1)
    for function in (imsc_sql.itemsets, imsc_sql.verify, imsc_sql.drop):
        with pytest.raises(ImscError, match=r"no model named 'shoop'.*'shop'"):
            function(con, "shoop")


def test_a_read_only_database_can_be_read_and_verified_but_not_maintained(tmp_path):
    with duckdb.connect(tmp_path / "shop.duckdb") as con:
        mined(con, "ab a", min_count=2)
    with duckdb.connect(tmp_path / "shop.duckdb", read_only=True) as con:
        with pytest.raises(ImscError, match="read-only"):
            imsc_sql.maintain(con, "shop")
        assert found(con, "shop") == counts("a:2")
        assert imsc_sql.verify(con, "shop")


def test_a_newer_format_is_refused(con):
    mined(con, "ab", min_count=1)
    con.execute(f"update imsc.{Model('shop').table('state')} set format = 99")
    for function in (imsc_sql.maintain, imsc_sql.itemsets):
        with pytest.raises(ImscError, match=r"format 99.*Upgrade"):
            function(con, "shop")


def test_the_first_run_says_how_it_read_the_data(con, caplog):
    fill(con, "shop", "ab a c")
    with caplog.at_level("INFO", "imsc_sql.progress"):
        imsc_sql.maintain(con, "shop")
        imsc_sql.maintain(con, "shop")
    assert [record.message for record in caplog.records if hasattr(record, "is_summary")] == [
        "Read 3 baskets and 3 items in the long layout: basket 'basket', item 'item'. "
        "With no threshold given, the top 1,000 itemsets are kept."
    ]


def test_a_guessed_key_that_leaves_a_few_huge_baskets_is_warned_of(con):
    con.execute("create table shop as select range % 3 as basket, range as item from range(300)")
    with pytest.warns(ImscWarning, match="only 3 baskets, of about 100 items"):
        imsc_sql.maintain(con, "shop", min_count=1, max_size=1)


def test_a_rare_item_that_did_not_sell_still_sets_the_cpt(con):
    imsc_sql.maintain(con, "m", source=[["a"]] * 20 + [["rare"]] * 3, min_count=20)
    assert [imsc_sql.maintain(con, "m", increment=[["a"]]).cpt for _ in range(2)] == [17, 17]
