"""verify() against brute force, and against each kind of drift."""

import random

import duckdb
import pytest

import imsc_sql
from imsc_sql import ImscError
from imsc_sql.engines.duckdb import DuckDBEngine
from imsc_sql.store.model import Model
from tests import oracle
from tests.conformance.backends import lines
from tests.conformance.conftest import db, server_of  # noqa: F401 (fixtures)
from tests.support import ROOT, fill, traced

pytestmark = pytest.mark.slow

KEYS = {"basket": "basket", "item": "item"}


def random_baskets(seed, count):
    rng = random.Random(seed)
    return [rng.choices("aaabbccdefgh", k=rng.randint(1, 7)) for _ in range(count)]


def differences(stored, fresh):
    miscounted = sum(stored[items] != fresh[items] for items in stored.keys() & fresh.keys())
    return len(fresh.keys() - stored.keys()), len(stored.keys() - fresh.keys()), miscounted


def figures(found):
    return found.missing, found.extra, found.miscounted


def test_every_engine_counts_as_brute_force_does(db, monkeypatch):  # noqa: F811
    before, after = random_baskets(1, 150), random_baskets(2, 160)
    db.put("sales", lines(before))
    imsc_sql.maintain(db.con, "sales", min_support=0.02, max_size=4, **KEYS)

    # Narrow words and several parts, as large data has.
    engine = type(imsc_sql.engines.engine_for(db.con))
    monkeypatch.setattr(engine, "widest_word", 16)
    monkeypatch.setattr(engine, "batches", lambda _, rows: 1 + rows // 500)
    db.put("sales", lines(after))
    found = imsc_sql.verify(db.con, "sales")
    assert (found.ok, found.baskets, found.fresh_baskets) == (False, 150, 160)
    stored, fresh = (oracle.frequent(baskets, 0.02, max_size=4) for baskets in (before, after))
    assert figures(found) == differences(stored, fresh)
    assert not db.leftovers()


def test_every_engine_checks_a_model_that_follows_no_source(db):  # noqa: F811
    db.put("batch", [*lines("abc abc ab c"), (5, None)])
    imsc_sql.maintain(db.con, "sales", increment="batch", min_count=2, **KEYS)
    found = imsc_sql.verify(db.con, "sales")
    assert (found.ok, found.fresh_baskets, found.itemsets) == (True, 5, 7)


@pytest.mark.parametrize(
    ("width", "options"),
    [
        (4, {"min_count": 2}),
        (16, {"min_count": 1}),
        (64, {"min_count": 3, "exclude": ["b"]}),
        (8, {"min_count": 2, "max_size": 3}),
        (8, {"min_support": 0.07, "max_size": 1}),
    ],
)
def test_any_width_and_options(con, monkeypatch, width, options):
    before, after = random_baskets(width, 100), random_baskets(width + 1, 100)
    fill(con, "sales", before)
    imsc_sql.maintain(con, "sales", **KEYS, **options)
    monkeypatch.setattr(DuckDBEngine, "widest_word", width)
    monkeypatch.setattr(DuckDBEngine, "batches", lambda _, rows: 1 + rows // 150)
    monkeypatch.setattr(DuckDBEngine, "parts_to_join", lambda engine, rows: 3)
    assert imsc_sql.verify(con, "sales")
    con.execute("delete from sales")
    fill(con, "sales", after)
    expected = differences(*(oracle.frequent(baskets, **options) for baskets in (before, after)))
    assert figures(imsc_sql.verify(con, "sales")) == expected


@pytest.mark.parametrize(
    "edit",
    [
        "update sales set item = 'new' where item = 'x'",
        "update sales set item = if(item = 'x', 'y', 'x') where item in ('x', 'y')",
        "update sales set basket = 99 where basket = 1",
        "update sales set day = day + 1 where basket = 1",
        "insert into sales values (1, 'y', date '2024-01-01')",
        "delete from sales where item = 'x'",
    ],
)
def test_drift_that_no_frequent_itemset_shows(con, edit):
    fill(con, "sales", "abx aby ab ab ab ab ab ab ab ab")
    con.execute("alter table sales add day date default date '2024-01-01'")
    imsc_sql.maintain(con, "sales", min_count=9, event_time="day", **KEYS)
    assert imsc_sql.verify(con, "sales")
    con.execute(edit)
    found = imsc_sql.verify(con, "sales")
    assert (found.ok, found.fresh_baskets, figures(found)) == (False, 10, (0, 0, 0))


def test_baskets_outside_the_window_may_differ(con):
    fill(con, "lines", "xy ab ab")
    con.execute("create view sales as select *, date '2024-01-01' + 10 * basket as day from lines")
    imsc_sql.maintain(con, "sales", min_count=1, event_time="day", keep_last="15 days", **KEYS)
    con.execute("delete from lines where basket = 1")
    found = imsc_sql.verify(con, "sales")
    assert (found.ok, found.fresh_baskets) == (True, 2)


def test_an_emptied_source(con):
    fill(con, "sales", "ab ab")
    imsc_sql.maintain(con, "sales", min_support=0.5, **KEYS)
    con.execute("delete from sales")
    assert figures(imsc_sql.verify(con, "sales")) == (0, 3, 0)
    imsc_sql.maintain(con, "sales")
    assert imsc_sql.verify(con, "sales")


@pytest.mark.parametrize(
    ("damage", "expected"),
    [
        ("delete from {itemsets} where items = ['b', 'd']", (1, 0, 0)),
        ("update {itemsets} set count = 6 where items = ['b', 'd']", (0, 0, 1)),
        ("insert into {itemsets} from {itemsets} where items = ['b', 'd']", (0, 1, 0)),
        ("update {baskets} set items = [] where key_0 = 1", (0, 0, 0)),
        ("insert into {baskets} from {baskets} where key_0 = 1", (0, 0, 0)),
    ],
)
def test_damage_to_a_stored_model_is_found_read_only(tmp_path, damage, expected):
    path = tmp_path / "shop.duckdb"
    tables = {part: f"imsc.{Model('shop').table(part)}" for part in ("itemsets", "baskets")}
    with duckdb.connect(path) as con:
        con.execute((ROOT / "tests" / "store" / "formats" / "1.sql").read_text())
        assert imsc_sql.verify(con, "shop")
        con.execute(damage.format(**tables))
    with duckdb.connect(path, read_only=True) as con:
        found = imsc_sql.verify(con, "shop")
    assert (found.ok, figures(found)) == (False, expected)


def test_a_source_that_would_explode_is_refused(con):
    fill(con, "sales", "a")
    imsc_sql.maintain(con, "sales", min_count=1, max_itemsets=20, **KEYS)
    fill(con, "sales", "abcdefghijklmnopqrstuvwxyz", first_key=2)
    with pytest.raises(ImscError, match=r"at least 351, over twice its max_itemsets"):
        imsc_sql.verify(con, "sales")


def test_runs_no_step_of_the_miner(con):
    fill(con, "sales", "abc abc")
    imsc_sql.maintain(con, "sales", min_count=1, **KEYS)
    with traced() as statements:
        assert imsc_sql.verify(con, "sales")
    folders = {statement.step.split("/")[0] for statement in statements}
    assert "verification" in folders
    assert not folders & {"mining", "delta"}
