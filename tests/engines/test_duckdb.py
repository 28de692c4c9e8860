"""A run is all or nothing, alone on its model, and leaves the user's things as they were."""

import contextlib
import itertools
import random
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import duckdb
import pytest

import imsc_sql
from imsc_sql import ImscError
from tests import oracle
from tests.pages import environment
from tests.support import counts, fill, found, on_statement

OLD = "a a d ab ac cd abc abc bcd abcd"
NEW = "a d ab ac cd abc abc bcd abcd abd bd bcde"


class InjectedError(Exception):
    pass


def snapshot(con):
    """Every table's rows, temporary ones included."""
    names = con.sql("select database_name, schema_name, table_name from duckdb_tables()").fetchall()
    return {
        name: sorted(map(repr, con.sql('from "{}"."{}"."{}"'.format(*name)).fetchall()))
        for name in names
    }


def change_the_table(con):
    con.execute("delete from shop where basket = 1")
    fill(con, "shop", "abd bd bcde", first_key=11)


@pytest.fixture
def changed(con):
    """A model that is behind its table, in a way that takes every kind of statement to mend."""
    fill(con, "shop", OLD)
    imsc_sql.maintain(con, "shop", min_support=0.3, reserve=0)
    change_the_table(con)
    return con


@contextlib.contextmanager
def failing_at(number=None, step=None):
    """Fail the run once, at its statement of that number or step. A commit is past failing."""
    numbers, has_failed = itertools.count(), False

    def fail(record):
        nonlocal has_failed
        is_chosen = next(numbers) == number or record.step == step
        if is_chosen and record.step != "commit" and not has_failed:
            has_failed = True
            raise InjectedError

    with on_statement(fail):
        yield


@pytest.mark.slow
@pytest.mark.parametrize("is_first_run", [False, True])
def test_failing_each_statement_in_turn_leaves_everything_as_it_was(changed, is_first_run):
    if is_first_run:
        imsc_sql.drop(changed, "shop")
    before = snapshot(changed)
    for number in itertools.count():
        try:
            with failing_at(number):
                imsc_sql.maintain(changed, "shop", min_support=0.3)
            break
        except InjectedError:
            assert snapshot(changed) == before
    assert number > 25
    assert found(changed, "shop") == oracle.frequent(NEW.split(), 0.3)
    assert imsc_sql.verify(changed, "shop")
    assert not any(database == "temp" for database, _, _ in snapshot(changed))


def test_a_run_joins_the_callers_transaction_and_rolls_back_with_it(changed):
    before = snapshot(changed)
    changed.execute("begin")
    changed.execute("create temp table pending as from shop union all select 99, 'z'")
    assert imsc_sql.maintain(changed, "shop", source="pending").baskets == 13
    changed.execute("rollback")
    assert snapshot(changed) == before


@pytest.mark.parametrize(
    "arguments",
    [
        {"source": "nowhere"},
        {"source": "select nothing from shop"},
        {"item": "nothing"},
        {"min_count": 1, "max_itemsets": 7},
    ],
)
def test_a_refusal_leaves_the_callers_transaction_usable(changed, arguments):
    changed.execute("begin")
    fill(changed, "notes", "x")
    before = snapshot(changed)
    with pytest.raises(ImscError):
        imsc_sql.maintain(changed, "shop", **arguments)
    changed.execute("commit")
    assert snapshot(changed) == before


@pytest.mark.parametrize("value", ["no", "False", "", 1, 0, [False]])
def test_rebuild_takes_only_a_boolean(changed, value):
    with pytest.raises(ImscError, match="rebuild must be the boolean true or false"):
        imsc_sql.maintain(changed, "shop", rebuild=value)


def test_half_a_run_cannot_be_committed_by_the_caller(changed):
    before = snapshot(changed)
    changed.execute("begin")
    with failing_at(step="update"), pytest.raises(InjectedError):
        imsc_sql.maintain(changed, "shop")
    with contextlib.suppress(duckdb.Error):
        changed.execute("commit")
    assert snapshot(changed) == before


def test_settings_are_as_they_were_after_a_run_and_after_a_failure(changed):
    changed.execute("set perfect_ht_threshold = 9")
    settings = "select name, value from duckdb_settings()"
    before = changed.sql(settings).fetchall()
    with failing_at(step="mining/itemsets.numbered"), pytest.raises(InjectedError):
        imsc_sql.maintain(changed, "shop", rebuild=True)
    imsc_sql.maintain(changed, "shop", rebuild=True)
    assert changed.sql(settings).fetchall() == before


def test_readers_never_see_half_a_run(changed):
    reader, seen = changed.cursor(), []
    relation = imsc_sql.itemsets(reader, "shop")
    old = relation.fetchall()
    with on_statement(lambda _: seen.append(relation.fetchall())):
        imsc_sql.maintain(changed, "shop")
    assert seen[:-1] == [old] * (len(seen) - 1)
    assert seen[-1] == relation.fetchall() != old


def test_runs_at_once_take_turns(changed):
    gate = threading.Barrier(4)

    def run(name):
        cursor = changed.cursor()
        gate.wait()
        return imsc_sql.maintain(cursor, name, source="shop", min_support=0.3)

    with ThreadPoolExecutor(4) as pool:
        runs = list(pool.map(run, ["shop", "shop", "other", "other"]))
    assert sorted(run.run for run in runs) == [1, 2, 2, 3]
    assert found(changed, "shop") == found(changed, "other") == oracle.frequent(NEW.split(), 0.3)


def test_a_run_against_an_open_transactions_run_gets_a_clear_error(changed):
    other = changed.cursor()
    other.execute("begin")
    imsc_sql.maintain(other, "shop")
    with pytest.raises(ImscError, match="Another transaction"):
        imsc_sql.maintain(changed, "shop", min_support=0.5)
    other.execute("commit")
    assert imsc_sql.verify(changed, "shop")


def test_a_file_named_imsc_works(tmp_path):
    with duckdb.connect(tmp_path / "imsc.duckdb") as con:
        fill(con, "shop", OLD)
        imsc_sql.maintain(con, "shop", min_support=0.3)
        change_the_table(con)
        imsc_sql.maintain(con, "shop")
        assert found(con, "shop") == oracle.frequent(NEW.split(), 0.3)


def test_a_users_own_tables_in_the_schema_are_left_alone(con):
    con.execute("create schema imsc")
    for table in ("imsc.models", "imsc.runs", "shop"):
        fill(con, table, "ab a")
    before = snapshot(con)
    imsc_sql.maintain(con, "shop", min_count=2)
    assert found(con, "shop") == counts("a:2")
    imsc_sql.drop(con, "shop")
    assert snapshot(con) == before


def start(script, path):
    process = subprocess.Popen(
        [sys.executable, "-c", script, path], env=environment(), stdout=subprocess.PIPE, text=True
    )
    assert process.stdout.readline() == "ready\n"
    return process


FLIP_FOR_EVER = """
import itertools, sys, duckdb, imsc_sql
con = duckdb.connect(sys.argv[1])
con.execute("set checkpoint_threshold = '20kB'")
for number, source in enumerate(itertools.cycle(["new", "old"])):
    imsc_sql.maintain(con, "shop", source=source)
    if number == 0:
        print("ready", flush=True)
"""


@pytest.mark.slow
def test_a_killed_run_leaves_the_old_model_or_the_new(tmp_path):
    path, chance = tmp_path / "shop.duckdb", random.Random(0)
    either = [oracle.frequent(baskets.split(), 0.3) for baskets in (OLD, NEW)]
    with duckdb.connect(path) as con:
        fill(con, "old", OLD)
        fill(con, "new", NEW, first_key=2)
        imsc_sql.maintain(con, "shop", source="old", min_support=0.3)
        tables = snapshot(con).keys()
    for _ in range(10):
        with start(FLIP_FOR_EVER, path) as process:
            time.sleep(chance.uniform(0, 0.4))
            process.kill()
        with duckdb.connect(path) as con:
            assert found(con, "shop") in either
            assert imsc_sql.verify(con, "shop")
            assert snapshot(con).keys() == tables


INTERRUPTED = """
import sys, duckdb, imsc_sql
con = duckdb.connect()
imsc_sql.maintain(con, "shop", source="select 1 as basket, 1 as item", min_count=1)
endless = "select 1 as basket, max(hash(i))::int as item from range(10000000000000) as t (i)"
try:
    print("ready", flush=True)
    imsc_sql.maintain(con, "shop", source=endless)
except KeyboardInterrupt:
    print(imsc_sql.maintain(con, "shop").scenario)
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_stops_a_statement_that_would_never_end():
    with start(INTERRUPTED, "") as process:
        time.sleep(1)
        process.send_signal(signal.SIGINT)
        try:
            assert process.communicate(timeout=60)[0] == "unchanged\n"
        finally:
            process.kill()
