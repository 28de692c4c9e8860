"""Transactions, locks, and leaving the user's connection as it was."""

from concurrent.futures import ThreadPoolExecutor

import pytest

import imsc_sql
from imsc_sql import ImscError
from tests.engines.postgres.support import after_step, until_one_waits
from tests.support import counts

pytestmark = pytest.mark.postgres

FIRST = counts("a:3 b:2 ab:2")
LATE_ROWS = "insert into sales values (4, 'a'), (4, 'c')"
SECOND = counts("a:4 b:2 c:2 ab:2 ac:2")


def status(con):
    return con.info.transaction_status.name


def test_an_idle_connection_commits_and_stays_idle_whatever_its_options(db):
    from psycopg import ClientCursor
    from psycopg.rows import dict_row
    from psycopg.types.numeric import FloatLoader

    db.con.execute(r"insert into sales values (1, 'x\'), (2, 'x\')")
    with db.connect(
        autocommit=False,
        row_factory=dict_row,
        cursor_factory=ClientCursor,
        prepare_threshold=0,
        options="-c standard_conforming_strings=off",
    ) as con:
        con.adapters.register_loader("numeric", FloatLoader)
        imsc_sql.maintain(con, "sales", min_count=2, exclude=["b\\"])
        assert imsc_sql.maintain(db.con, "sales").scenario == "unchanged"
        result = imsc_sql.itemsets(con, "sales", contains="x\\", top=1)
        assert result.columns == ["items", "size", "count", "support"]
        assert list(result) == db.con.execute(result.sql).fetchall() == [(["x\\"], 1, 2, 2 / 3)]
        with pytest.raises(ImscError):
            imsc_sql.rules(con, "missing")
        assert imsc_sql.verify(con, "sales")
        assert status(con) == "IDLE"


def test_a_run_sees_the_callers_rows_and_rolls_back_with_them(db):
    imsc_sql.maintain(db.con, "sales", min_count=2)
    with db.con.transaction(force_rollback=True):
        db.con.execute(LATE_ROWS)
        db.con.execute("create temporary table mine as select * from sales")
        imsc_sql.maintain(db.con, "sales", source="mine")
        assert db.found("sales") == SECOND
    assert db.found("sales") == FIRST
    assert not db.leftovers()


def test_a_failure_leaves_the_callers_transaction_and_settings_as_they_were(db):
    settings = "select name, setting from pg_settings where name not like 'plpgsql.%'"
    with db.con.transaction():
        db.con.execute("set local work_mem = '5MB'; set datestyle = 'German'")
        db.con.execute(LATE_ROWS)
        before = db.con.execute(settings).fetchall()
        for source in ("select nothing from sales", "select basket, 1 / (basket - 4) from sales"):
            with pytest.raises(ImscError, match=r"nothing|division by zero"):
                imsc_sql.maintain(db.con, "sales", source=source, min_count=2)
        imsc_sql.maintain(db.con, "sales", min_count=2)
        assert db.found("sales") == SECOND
        assert db.con.execute(settings).fetchall() == before
    assert db.found("sales") == SECOND


@pytest.mark.parametrize("is_callers", [False, True], ids=["own", "read committed"])
def test_rows_committed_during_a_run_are_left_for_the_next(db, is_callers):
    with db.connect(autocommit=False) as con:
        if is_callers:
            con.execute("select")
        with after_step("delta/survey", lambda: db.con.execute(LATE_ROWS)):
            imsc_sql.maintain(con, "sales", min_count=2)
    assert db.found("sales") == FIRST
    assert imsc_sql.maintain(db.con, "sales").added == 1
    assert db.found("sales") == SECOND


def test_a_second_run_waits_and_then_sees_the_first(db):
    imsc_sql.maintain(db.con, "sales", min_count=2)
    with db.connect() as first, db.connect() as second, ThreadPoolExecutor() as pool:
        with first.transaction():
            first.execute(LATE_ROWS)
            imsc_sql.maintain(first, "sales", rebuild=True)
            waiting = pool.submit(imsc_sql.maintain, second, "sales")
            until_one_waits(db)
            db.con.execute("set lock_timeout = '20s'")
            assert db.found("sales") == FIRST  # Readers neither wait nor see half a run.
        assert (waiting.result().run, waiting.result().scenario) == (3, "unchanged")
        assert not db.leftovers()


def test_the_first_runs_of_two_models_may_race(db):
    with db.connect() as first, db.connect() as second, ThreadPoolExecutor() as pool:
        with first.transaction():
            imsc_sql.maintain(first, "one", source="sales", min_count=2)
            waiting = pool.submit(imsc_sql.maintain, second, "two", source="sales", min_count=2)
            until_one_waits(db)
        waiting.result()
    assert db.con.execute("select model from imsc.models()").fetchall() == [("one",), ("two",)]


def test_a_wait_that_times_out_says_why_and_keeps_no_lock(db):
    with db.connect(options="-c lock_timeout=50") as impatient:
        with db.con.transaction():
            imsc_sql.maintain(db.con, "sales", min_count=2)
            with pytest.raises(ImscError, match="Another transaction is changing this model"):
                imsc_sql.maintain(impatient, "sales", min_count=2)
        assert status(impatient) == "IDLE"
        assert not db.leftovers()


@pytest.mark.parametrize("exists", [True, False], ids=["refresh", "first run"])
def test_a_stale_snapshot_is_refused(db, exists):
    if exists:
        imsc_sql.maintain(db.con, "sales", min_count=2)
    with db.connect() as stale, stale.transaction():
        stale.execute("set transaction isolation level repeatable read; select")
        db.con.execute(LATE_ROWS)
        imsc_sql.maintain(db.con, "sales", min_count=2)
        with pytest.raises(ImscError, match="changed it after yours began"):
            imsc_sql.maintain(stale, "sales", min_count=2)
    assert db.found("sales") == SECOND


def test_a_run_whose_connection_is_lost_leaves_the_old_model(db):
    imsc_sql.maintain(db.con, "sales", min_count=2)
    db.con.execute(LATE_ROWS)
    doomed = db.connect()
    end = f"select pg_terminate_backend({doomed.info.backend_pid}, 20000)"
    with after_step("store/state", lambda: db.con.execute(end)), pytest.raises(ImscError):
        imsc_sql.maintain(doomed, "sales")
    assert db.found("sales") == FIRST
    assert not db.leftovers()


def test_a_read_only_connection_can_read_but_not_maintain(db):
    imsc_sql.maintain(db.con, "sales", min_count=2)
    with db.connect(options="-c default_transaction_read_only=on") as con:
        assert len(imsc_sql.rules(con, "sales").fetchall()) == 2
        with pytest.raises(ImscError, match="read-only"):
            imsc_sql.maintain(con, "sales")


def test_unusable_connections_are_refused(db):
    import psycopg

    with pytest.raises(ImscError, match="not a Cursor"):
        imsc_sql.models(db.con.cursor())
    con = db.connect(autocommit=False)
    with pytest.raises(psycopg.Error):
        con.execute("select 1 / 0")
    with pytest.raises(ImscError, match="Roll it back"):
        imsc_sql.models(con)
    con.close()
    with pytest.raises(ImscError, match="closed"):
        imsc_sql.models(con)
