"""Increments, watermarks, windows and the reserve. test_any_change.py covers the rest at random."""

from datetime import datetime

import pytest

import imsc_sql
from imsc_sql import ImscError
from imsc_sql.periods import Period
from imsc_sql.store import runs
from imsc_sql.store.model import Model
from tests import oracle
from tests.support import counts, fill, found, traced

pytestmark = pytest.mark.slow

COLUMNS = {"basket": "basket", "item": "item"}


@pytest.fixture
def marked(con):
    """A model with a watermark whose last value is 2."""
    con.execute("create table shop (basket int, item text, batch int)")
    con.execute("insert into shop values (1, 'a', 1), (1, 'b', 1), (2, 'a', 2)")
    imsc_sql.maintain(con, "shop", **COLUMNS, watermark="batch", min_count=1)
    return con


@pytest.fixture
def dated(con):
    con.execute("create table shop (basket int, item text, day date)")
    con.execute(
        "insert into shop values "
        "(1, 'a', '2026-01-01'), (2, 'b', '2026-01-02'), (3, 'c', '2026-01-03')"
    )
    imsc_sql.maintain(con, "shop", **COLUMNS, event_time="day", keep_last="2 days", min_count=1)
    return con


def test_a_retried_increment_changes_nothing_and_late_rows_join_their_basket(con):
    fill(con, "shop", "ab a")
    fill(con, "batch", "c bc", first_key=2)
    imsc_sql.maintain(con, "shop", min_count=1)
    first = imsc_sql.maintain(con, "shop", increment="batch")
    assert (first.baskets, first.added, first.removed) == (3, 2, 1)
    assert imsc_sql.maintain(con, "shop", increment="batch").scenario == "unchanged"
    assert found(con, "shop") == oracle.frequent(["ab", "ac", "bc"], min_count=1)
    assert imsc_sql.verify(con, "shop")


def test_after_an_increment_the_source_is_not_followed_until_passed_again(con):
    fill(con, "shop", "a")
    fill(con, "batch", "b", first_key=5)
    imsc_sql.maintain(con, "shop", min_count=1)
    imsc_sql.maintain(con, "shop", increment="batch")
    fill(con, "shop", "c", first_key=2)
    assert imsc_sql.maintain(con, "shop", rebuild=True).scenario == "mine"
    assert found(con, "shop") == counts("a:1 b:1")
    imsc_sql.maintain(con, "shop", source="shop")
    assert found(con, "shop") == counts("a:1 c:1")


def test_keyed_and_keyless_increments_mix(con):
    fill(con, "batch", "ab")
    imsc_sql.maintain(con, "shop", source=[["a"], ["b"]], min_count=1)
    imsc_sql.maintain(con, "shop", increment="batch")
    imsc_sql.maintain(con, "shop", increment=[["a"]])
    assert imsc_sql.maintain(con, "shop", increment="batch").scenario == "unchanged"
    assert found(con, "shop") == counts("a:3 b:2 ab:1")
    imsc_sql.maintain(con, "shop", source="batch")
    assert found(con, "shop") == counts("a:1 b:1 ab:1")


def test_an_increment_of_another_type_is_taken_only_if_no_value_changes(con):
    con.execute("create table shop as select 1 as basket, 7 as item")
    imsc_sql.maintain(con, "shop", min_count=1)
    imsc_sql.maintain(con, "shop", increment="select '2' as basket, '7' as item")
    with pytest.raises(ImscError, match=r"'007'.*INTEGER"):
        imsc_sql.maintain(con, "shop", increment="select 3 as basket, '007' as item")
    assert found(con, "shop") == {(7,): 2}


def test_fractional_numbers_are_not_guessed_into_text(con):
    imsc_sql.maintain(con, "shop", source=[["7"]], min_count=1)
    with pytest.raises(ImscError, match=r"7 and 7\.0 differ"):
        imsc_sql.maintain(con, "shop", increment=[[7.0]])


def test_a_source_whose_item_type_changes_is_mined_anew(con):
    con.execute("create table shop as select 1 as basket, 7 as item")
    imsc_sql.maintain(con, "shop", min_count=1)
    con.execute("create or replace table shop as select 1 as basket, 'x' as item")
    assert not imsc_sql.verify(con, "shop")
    run = imsc_sql.maintain(con, "shop")
    assert (run.scenario, run.winners, run.losers, run.itemsets) == ("mine", 1, 1, 1)
    assert found(con, "shop") == counts("x:1")


def test_two_baskets_swapping_items_are_noticed(con):
    con.execute(
        "create table shop as from (values (0, 0), (0, 2), (1, 1), (1, 3)) as t (basket, item)"
    )
    imsc_sql.maintain(con, "shop", min_count=1)
    con.execute("update shop set basket = 1 - basket where item < 2")
    assert imsc_sql.maintain(con, "shop").removed == 2
    assert found(con, "shop") == oracle.frequent([[1, 2], [0, 3]], min_count=1)


def test_a_watermark_takes_ties_late_rows_and_nulls(marked):
    marked.execute("insert into shop values (3, 'c', 2), (1, 'c', 3), (4, 'd', null)")
    run = imsc_sql.maintain(marked, "shop")
    assert (run.added, run.removed) == (3, 1)
    assert found(marked, "shop") == oracle.frequent(["abc", "a", "c", "d"], min_count=1)
    assert imsc_sql.maintain(marked, "shop").scenario == "unchanged"


def test_drift_behind_a_watermark_is_found_by_verify_and_mended_by_rebuild(marked):
    marked.execute("update shop set item = 'z' where item = 'b'")
    assert imsc_sql.maintain(marked, "shop").scenario == "unchanged"
    drift = imsc_sql.verify(marked, "shop")
    assert (drift.ok, drift.missing, drift.extra, drift.miscounted) == (False, 2, 2, 0)
    imsc_sql.maintain(marked, "shop", rebuild=True)
    assert found(marked, "shop") == counts("a:2 z:1 az:1")
    assert imsc_sql.verify(marked, "shop")


def test_dropping_the_watermark_sees_everything_again(marked):
    marked.execute("insert into shop values (2, 'c', 3)")
    imsc_sql.maintain(marked, "shop")
    marked.execute("delete from shop where batch = 1")
    imsc_sql.maintain(marked, "shop", watermark=None)
    assert found(marked, "shop") == counts("a:1 c:1 ac:1")


def test_a_new_way_to_read_the_rows_looks_behind_the_watermark(marked):
    marked.execute("insert into shop values (3, 'c;d', 3), (4, 'a', 4)")
    imsc_sql.maintain(marked, "shop")
    imsc_sql.maintain(marked, "shop", separator=";")
    assert found(marked, "shop") == oracle.frequent(["ab", "a", "cd", "a"], min_count=1)


def test_a_watermark_never_mixes_two_tables_of_one_name(marked):
    marked.execute("create schema north")
    marked.execute("create table north.shop as select 7 as basket, 'z' as item, 1 as batch")
    marked.execute("use north")
    imsc_sql.maintain(marked, "shop")
    assert found(marked, "shop") == counts("z:1")


def test_a_watermark_of_a_new_type_starts_again(marked):
    marked.execute("alter table shop alter batch type date using date '2026-01-01'")
    marked.execute("insert into shop values (3, 'c', '2025-01-01')")
    assert imsc_sql.maintain(marked, "shop").added == 1


def test_stored_times_are_not_passed_off_as_another_columns(dated):
    imsc_sql.maintain(dated, "shop", increment="shop")
    with pytest.raises(ImscError, match="without times from 'shipped'"):
        imsc_sql.maintain(dated, "shop", event_time="shipped")


def test_a_window_slides_widens_and_revives_a_basket_whole(dated):
    assert found(dated, "shop") == counts("b:1 c:1")
    late_row = "select 1 as basket, 'z' as item, date '2026-01-04' as day"
    run = imsc_sql.maintain(dated, "shop", increment=late_row)
    assert (run.added, run.removed) == (1, 1)
    assert found(dated, "shop") == counts("a:1 z:1 az:1 c:1")
    assert imsc_sql.verify(dated, "shop")
    assert imsc_sql.maintain(dated, "shop", keep_last="1 week").added == 1
    assert found(dated, "shop") == counts("a:1 z:1 az:1 b:1 c:1")


def test_a_basket_with_no_time_is_refused(dated):
    dated.execute("insert into shop values (4, 'd', null)")
    with pytest.raises(ImscError, match="no time"):
        imsc_sql.maintain(dated, "shop")


def test_months_are_calendar_months():
    def microseconds(*date):
        return int((datetime(*date) - datetime(1970, 1, 1)).total_seconds()) * 1_000_000

    assert Period.parse("1 month").before(microseconds(2024, 3, 31)) == microseconds(2024, 2, 29)
    assert Period.parse("2 Years").before(microseconds(2024, 1, 5)) == microseconds(2022, 1, 5)


def test_lowering_the_threshold_within_the_reserve_reads_no_baskets(con):
    baskets = ["ab"] * 17 + ["a"] * 3 + ["c"] * 19
    fill(con, "shop", baskets)
    imsc_sql.maintain(con, "shop", min_count=20)
    with traced() as statements:
        run = imsc_sql.maintain(con, "shop", min_count=16)
    assert (run.scenario, run.winners) == ("IMSC3", 3)
    assert not any(Model("shop").table("baskets") in statement.sql for statement in statements)
    assert found(con, "shop") == oracle.frequent(baskets, min_count=16)


@pytest.mark.parametrize("settings", [{}, {"reserve": 0.5, "max_itemsets": 10}])
def test_a_reserve_that_would_explode_is_cut(con, settings):
    con.execute(
        "create table shop as from range(9) as b (basket), range(40) as i (item) "
        "union all select basket, -1 from range(10) as b (basket)"
    )
    imsc_sql.maintain(con, "shop", min_count=10, **settings)
    assert found(con, "shop") == {(-1,): 10}
    assert imsc_sql.verify(con, "shop")


def test_steady_refreshes_stay_out_of_history(con):
    stream = imsc_sql.generate(con, 21_000, basket_size=6, pattern_size=3, items=200, patterns=100)
    stream.create("stream")
    con.execute("create table shop as from stream where basket <= 20000")
    imsc_sql.maintain(con, "shop", min_support=0.01)
    for first in range(20_001, 21_000, 200):
        con.execute(f"insert into shop from stream where basket between {first} and {first + 199}")
        assert imsc_sql.maintain(con, "shop").history_candidates == 0
    assert imsc_sql.verify(con, "shop")


def test_a_change_as_large_as_history_is_mined_anew_only_in_automatic_mode(con):
    rows = "select basket, basket % 3 as item from range({}) as b (basket)"
    for reserve, scenario in [("auto", "mine"), (0, "IMSC1")]:
        name = f"reserve {reserve}"
        imsc_sql.maintain(con, name, source=rows.format(900), min_support=0.1, reserve=reserve)
        run = imsc_sql.maintain(con, name, source=rows.format(3000))
        assert (run.scenario, run.added, run.removed, run.persistent) == (scenario, 2100, 0, 3)
        assert found(con, name) == {(0,): 1000, (1,): 1000, (2,): 1000}


def test_only_the_last_runs_keep_their_changes(con, monkeypatch):
    monkeypatch.setattr(runs, "KEPT_RUNS", 3)
    fill(con, "shop", "ab a")
    for min_count in [1, 2, 1, 2, 1]:
        imsc_sql.maintain(con, "shop", min_count=min_count)
    kept = con.sql(f"select distinct run from imsc.{Model('shop').table('changes')} order by run")
    assert kept.fetchall() == [(3,), (4,), (5,)]
    assert runs.kept_change_sizes([900_000, 200_000, 5_000_000]) == [200_000, 5_000_000]


@pytest.mark.parametrize(
    "kind, first, endless, later",
    [("double", 1, "NaN", 2), ("date", "2026-01-01", "infinity", "2026-01-02")],
)
def test_an_endless_watermark_hides_no_later_row(con, kind, first, endless, later):
    con.execute(f"create table shop (basket integer, item text, mark {kind})")
    con.execute(f"insert into shop values (1, 'a', '{first}'), (2, 'a', '{endless}')")
    imsc_sql.maintain(con, "shop", min_count=1, watermark="mark", **COLUMNS)
    con.execute(f"insert into shop values (3, 'b', '{later}')")
    imsc_sql.maintain(con, "shop")
    assert found(con, "shop") == counts("a:2 b:1")


@pytest.mark.parametrize("argument", ["basket", "item", "separator"])
def test_baskets_with_no_source_cannot_be_read_another_way(con, argument):
    fill(con, "shop", "ab a")
    imsc_sql.maintain(con, "shop", increment="shop", min_count=1, **COLUMNS)
    with pytest.raises(ImscError, match=f"with another `{argument}`"):
        imsc_sql.maintain(con, "shop", **{argument: "other"})
    assert imsc_sql.maintain(con, "shop", basket="Basket", item="ITEM").scenario == "unchanged"


def test_an_excluded_time_must_name_its_zone(con):
    source = "select 1 as basket, timestamptz '2026-01-31 10:00:00+00' as item"
    with pytest.raises(ImscError, match="Give it an offset"):
        imsc_sql.maintain(con, "shop", source=source, min_count=1, exclude="2026-01-31 10:00:00")
    zoned = "2026-01-31 19:00:00+09:00"
    assert imsc_sql.maintain(con, "shop", source=source, min_count=1, exclude=zoned).itemsets == 0


@pytest.mark.parametrize("edit", [False, True])
def test_pruning_the_lowest_keys_is_found_without_comparing_each_basket(con, edit):
    fill(con, "shop", "ab ac bc abc")
    imsc_sql.maintain(con, "shop", min_count=1, **COLUMNS)
    con.execute(f"delete from shop where basket < 3 or ({edit} and basket = 4 and item = 'b')")
    fill(con, "shop", "cd", first_key=5)
    with traced() as statements:
        imsc_sql.maintain(con, "shop")
    assert found(con, "shop") == oracle.frequent(["bc", "ac" if edit else "abc", "cd"], min_count=1)
    assert any(record.step == "delta/differences.stale_keys" for record in statements) == edit
