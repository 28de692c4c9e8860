"""On every engine a run is all or nothing, and bad input gets a clear error."""

import itertools

import pytest

import imsc_sql
from imsc_sql import ImscError
from tests import oracle
from tests.conformance.backends import lines
from tests.support import on_statement, traced

OLD = ["ab", "ab", "ac", "bc", "d"]
NEW = ["ab", "abd", "ac", "bc", "d", "bd", "abd"]


class InjectedError(Exception):
    pass


def failing_at(statement):
    numbers = itertools.count()

    def fail(_):
        if next(numbers) == statement:
            raise InjectedError

    return on_statement(fail)


def test_a_run_that_fails_midway_leaves_the_old_model(db):
    db.put("sales", lines(OLD))
    for name in ("rehearsal", "sales"):
        imsc_sql.maintain(db.con, name, source="sales", min_count=2)
    db.put("sales", lines(NEW))
    with traced() as statements:
        imsc_sql.maintain(db.con, "rehearsal")

    old, new = (oracle.frequent(baskets, min_count=2) for baskets in (OLD, NEW))
    last = len(statements) - 1
    results = []
    # Crowded towards the end, where the writes are.
    for point in sorted(
        {last - last * n**2 // db.failure_points**2 for n in range(db.failure_points)}
    ):
        with pytest.raises(InjectedError), failing_at(point):
            imsc_sql.maintain(db.con, "sales")
        assert not db.leftovers()
        results.append(db.found("sales"))
        if results[-1] != old:
            break  # It failed after the run had landed.
    assert results[0] == old
    assert results[-1] in (old, new)
    imsc_sql.maintain(db.con, "sales")
    assert db.found("sales") == new


def test_an_explosion_is_refused_and_the_model_kept(db):
    db.put("sales", lines("ab ab"))
    imsc_sql.maintain(db.con, "sales", min_count=2)
    db.put("sales", lines([[f"item {number}" for number in range(30)]] * 2))
    with pytest.raises(ImscError, match="max_size"):
        imsc_sql.maintain(db.con, "sales")
    assert db.found("sales") == oracle.frequent(["ab", "ab"], min_count=2)
    assert not db.leftovers()


def test_what_is_missing_is_named_beside_what_exists(db):
    db.put("sales", lines("ab"))
    with pytest.raises(ImscError, match=r"'sails'.*sales"):
        imsc_sql.maintain(db.con, "sails", min_count=1)
    with pytest.raises(ImscError, match="sku"):
        imsc_sql.maintain(db.con, "sales", basket="basket", item="sku", min_count=1)
    with pytest.raises(ImscError, match="no model named 'sales'"):
        imsc_sql.itemsets(db.con, "sales")


def test_a_feature_that_the_engine_lacks_is_refused_by_name(db):
    if not db.lacking():
        pytest.skip("the engine lacks nothing")
    db.put("sales", lines("ab"))
    for arguments in db.lacking():
        with pytest.raises(ImscError, match="not available on"):
            imsc_sql.maintain(db.con, "sales", min_count=1, **arguments)


def test_drop_removes_one_model_and_leaves_its_source(db):
    db.put("sales", lines("ab ab"))
    for name in ("sales", "other"):
        imsc_sql.maintain(db.con, name, source="sales", min_count=2)
    imsc_sql.drop(db.con, "sales")
    with pytest.raises(ImscError, match=r"no model named 'sales'.*'other'"):
        imsc_sql.itemsets(db.con, "sales")
    assert len(db.found("other")) == 3
    run = imsc_sql.maintain(db.con, "sales", min_count=2)
    assert (run.run, run.scenario, run.itemsets) == (1, "mine", 3)
