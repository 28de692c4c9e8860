"""A watermark takes in edits and late commits on every engine."""

from datetime import date, timedelta

import pytest

import imsc_sql
from tests import oracle
from tests.conformance.backends import LINES
from tests.support import counts

SETTINGS = {"basket": "basket", "item": "item", "watermark": "mark", "min_count": 1}


def put(db, text, kind="integer"):
    """'1a3' is item a of basket 1, marked 3."""
    mark = int if kind == "integer" else lambda day: date(2026, 1, 1) + timedelta(int(day))
    rows = [(int(row[0]), row[1], mark(row[2:])) for row in text.split()]
    db.put("sales", rows, LINES | {"mark": kind})


def test_an_edited_row_has_its_basket_read_again(db):
    put(db, "1a1 1b1 2a2")
    imsc_sql.maintain(db.con, "sales", **SETTINGS)
    put(db, "1a1 1c3 2a2")
    imsc_sql.maintain(db.con, "sales")
    assert db.found("sales") == counts("a:2 c:1 ac:1")

    put(db, "1a1 1a4 2a2")  # Into an item that the basket has: the row adds nothing.
    imsc_sql.maintain(db.con, "sales")
    assert db.found("sales") == counts("a:2")


@pytest.mark.parametrize(("kind", "lookback"), [("integer", 7), ("date", "1 week")])
def test_a_lookback_finds_what_was_committed_late(db, kind, lookback):
    put(db, "1a1 2b10", kind)
    imsc_sql.maintain(db.con, "sales", lookback=lookback, **SETTINGS)
    put(db, "1a1 2b10 3c3 1d9 4z2", kind)
    imsc_sql.maintain(db.con, "sales")
    assert db.found("sales") == oracle.frequent(["ad", "b", "c"], min_count=1)


def test_a_row_from_the_future_is_told_of_until_it_is_mended(db, recwarn):
    put(db, "1a1 2b99999", "date")
    for _ in range(2):
        with pytest.warns(imsc_sql.ImscWarning, match="has reached 2299-10-16, which is in the"):
            imsc_sql.maintain(db.con, "sales", **SETTINGS)
    put(db, "1a1 2b2 3c3", "date")
    with pytest.warns(imsc_sql.ImscWarning, match="No row of the source reaches the watermark"):
        imsc_sql.maintain(db.con, "sales")

    imsc_sql.maintain(db.con, "sales", rebuild=True)
    put(db, "1a1 2b2 3c3 4c4", "date")
    imsc_sql.maintain(db.con, "sales")
    assert db.found("sales") == counts("a:1 b:1 c:2")
    assert not recwarn.list
