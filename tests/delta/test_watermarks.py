"""What a watermark pays for, and what it refuses. The conformance tests have its answers."""

from contextlib import closing

import pytest

import imsc_sql
from imsc_sql import ImscError, ImscWarning
from tests import oracle
from tests.conformance.backends.duckdb import Backend
from tests.conformance.test_watermarks import SETTINGS, put
from tests.support import counts, traced


@pytest.fixture
def db():
    with closing(Backend(None)) as backend:
        yield backend


def steps_of_a_run(db):
    with traced() as statements:
        imsc_sql.maintain(db.con, "sales")
    return {statement.step for statement in statements}


def test_ties_and_plain_appends_look_up_no_stored_basket(db):
    put(db, "1a1 1b2 2a2")
    imsc_sql.maintain(db.con, "sales", **SETTINGS)
    put(db, "1a1 1b2 2a2 3c3 4a3")
    assert not steps_of_a_run(db) & {
        "delta/differences.stale_keys",
        "delta/touched.paired",
        "delta/differences.with_keys",
    }
    put(db, "1a1 1b2 2a2 3c3 4a3 5b3")
    assert "delta/touched.paired" not in steps_of_a_run(db)
    assert db.found("sales") == oracle.frequent(["ab", "a", "c", "a", "b"], min_count=1)


def test_an_edit_that_keeps_the_last_value_is_seen(db):
    put(db, "1a1 1b2")
    imsc_sql.maintain(db.con, "sales", **SETTINGS)
    put(db, "1a1 1c2")
    imsc_sql.maintain(db.con, "sales")
    assert db.found("sales") == counts("a:1 c:1 ac:1")


def test_a_lookback_may_be_added_later(db):
    put(db, "1a5")
    imsc_sql.maintain(db.con, "sales", **SETTINGS)
    put(db, "1a5 2b4")
    assert imsc_sql.maintain(db.con, "sales").added == 0
    assert imsc_sql.maintain(db.con, "sales", lookback=1).added == 1


@pytest.mark.parametrize(
    ("mark", "lookback", "message"),
    [
        ("1", "1 hour", "needs a bare number"),
        ("now()", 5, "needs a unit"),
        ("'x'", 5, "cannot have a lookback"),
    ],
)
def test_a_lookback_must_suit_its_watermark(con, mark, lookback, message):
    source = f"select 1 as basket, 'a' as item, {mark} as mark"
    with pytest.raises(ImscError, match=message):
        imsc_sql.maintain(con, "m", source=source, lookback=lookback, **SETTINGS)


@pytest.mark.parametrize("kind", ["ubigint", "utinyint", "double", "decimal(9, 2)"])
def test_a_lookback_may_reach_below_zero(con, kind):
    con.execute(f"create table sales as select 1 as basket, 'a' as item, 2::{kind} as mark")
    imsc_sql.maintain(con, "sales", lookback=1000, **SETTINGS)
    con.execute("insert into sales values (2, 'a', 0)")
    assert imsc_sql.maintain(con, "sales").added == 1


@pytest.mark.parametrize(("watermark", "baskets"), [(None, 0), ("mark", 1)])
def test_a_source_that_has_become_empty_is_warned_of(db, watermark, baskets):
    put(db, "1a1")
    imsc_sql.maintain(db.con, "sales", **SETTINGS | {"watermark": watermark})
    put(db, "")
    with pytest.warns(ImscWarning, match="has become empty"):
        assert imsc_sql.maintain(db.con, "sales").baskets == baskets
