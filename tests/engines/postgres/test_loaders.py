"""Runs beside loaders. Some of their commands hide rows from a snapshot that is older."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import imsc_sql
from imsc_sql import ImscError
from tests import oracle
from tests.engines.postgres.support import after_step, during_load, until_one_waits
from tests.support import counts

pytestmark = pytest.mark.postgres

OPTIONS = {"basket": "basket", "item": "item", "min_count": 2}
ROWS = "values (7, 'x'), (7, 'y'), (8, 'x'), (8, 'y')"
LOADED = counts("x:2 y:2 xy:2")
RELOAD = f"truncate sales; insert into sales {ROWS}"
NEXT = "create table next (like sales)"
PARTITIONED = """
    create table parted (like sales) partition by range (basket);
    create table low partition of parted for values from (0) to (5);
    create table high partition of parted for values from (5) to (10);
    insert into parted table sales"""

# What is there beforehand, the source, and a load that leaves it with ROWS.
LOADS = {
    "truncate": ("", "sales", RELOAD),
    "rewrite": (
        f"delete from sales; insert into sales {ROWS}",
        "sales",
        "alter table sales add loaded_at timestamptz default clock_timestamp()",
    ),
    "drop and create": (
        "",
        "sales",
        f"drop table sales; create table sales (basket, item) as {ROWS}",
    ),
    "rename": (
        NEXT,
        "sales",
        f"insert into next {ROWS};"
        "alter table sales rename to old; alter table next rename to sales",
    ),
    "rename of a schema": (
        "create schema live; create schema next; create table live.t as table sales;"
        "create table next.t (like sales)",
        "live.t",
        f"lock live.t; insert into next.t {ROWS};"
        "alter schema live rename to old; alter schema next rename to live",
    ),
    "view": ("create view shown as table sales", "shown", RELOAD),
    "replaced view": (
        f"{NEXT}; create view shown as table sales",
        "shown",
        f"insert into next {ROWS}; create or replace view shown as table next",
    ),
    "select": ("", "select * from sales where basket > 0", RELOAD),
    "function": (
        "create function lines() returns setof sales stable language plpgsql "
        "as 'begin return query table sales; end'",
        "select * from lines()",
        RELOAD,
    ),
    "materialized view": (
        "create materialized view kept as table sales; create table wanted as select 1 as basket",
        "select * from kept where basket in (select * from wanted)",
        f"{RELOAD}; insert into wanted values (7), (8); refresh materialized view kept",
    ),
    "truncated partition": (PARTITIONED, "parted", f"truncate low; insert into parted {ROWS}"),
    "detached partition": (
        PARTITIONED,
        "parted",
        f"alter table parted detach partition low; insert into parted {ROWS}",
    ),
}


@pytest.mark.parametrize(("before", "source", "load"), LOADS.values(), ids=LOADS)
def test_a_run_that_waited_for_a_load_sees_it(db, before, source, load):
    db.con.execute(before)
    with db.connect() as con:
        during_load(db, load, lambda: imsc_sql.maintain(con, "m", source=source, **OPTIONS))
        assert db.found("m") == LOADED
        assert not db.leftovers()


@pytest.mark.filterwarnings("error::imsc_sql.ImscWarning")
def test_increments_refreshes_and_verify_see_the_load_too(db):
    imsc_sql.maintain(db.con, "added", source="sales", **OPTIONS)
    imsc_sql.maintain(db.con, "sales", **OPTIONS)
    with db.connect() as con:
        during_load(db, RELOAD, lambda: imsc_sql.maintain(con, "added", increment="sales"))
        assert db.found("added") == counts("a:3 b:2 ab:2") | LOADED
        during_load(db, RELOAD, lambda: imsc_sql.maintain(con, "sales"))
        assert db.found("sales") == LOADED
        assert during_load(db, RELOAD, lambda: imsc_sql.verify(con, "sales"))


@pytest.mark.parametrize("kind", ["truncate", "view", "rename", "truncated partition"])
def test_a_callers_read_committed_transaction_sees_the_load(db, kind):
    before, source, load = LOADS[kind]
    db.con.execute(before)
    with db.connect() as con, con.transaction():
        during_load(db, load, lambda: imsc_sql.maintain(con, "m", source=source, **OPTIONS))
    assert db.found("m") == LOADED


@pytest.mark.parametrize("call", [imsc_sql.maintain, imsc_sql.verify])
def test_a_callers_older_snapshot_is_refused(db, call):
    imsc_sql.maintain(db.con, "sales", source="select * from sales", **OPTIONS)
    with db.connect() as con, con.transaction():
        con.execute("set transaction isolation level repeatable read; select")
        db.con.execute(RELOAD)
        with pytest.raises(ImscError, match=r"^Another .* 'public\.sales' .* new transaction"):
            call(con, "sales")
        con.execute("select")
    assert db.found("sales") == counts("a:3 b:2 ab:2")


def test_a_model_remade_since_a_callers_snapshot_is_refused(db):
    imsc_sql.maintain(db.con, "sales", **OPTIONS)
    with db.connect() as con, con.transaction():
        con.execute("set transaction isolation level repeatable read; select")
        imsc_sql.drop(db.con, "sales")
        imsc_sql.maintain(db.con, "sales", **OPTIONS)
        with pytest.raises(ImscError, match="new transaction"):
            imsc_sql.itemsets(con, "sales").fetchall()


def test_harmless_commands_do_not_spoil_a_snapshot(db):
    with db.connect() as con, con.transaction():
        con.execute("set transaction isolation level repeatable read; select")
        with db.con.transaction(force_rollback=True):
            db.con.execute(RELOAD)
        db.con.execute("create index on sales (item); analyze sales")
        con.execute("create table own as table sales; truncate own; insert into own table sales")
        with after_step("store/state", lambda: db.con.execute("grant select on sales to public")):
            imsc_sql.maintain(
                con, "m", source="select * from sales union select * from own", **OPTIONS
            )
    assert db.found("m") == counts("a:3 b:2 ab:2")


def test_a_partition_attached_in_the_middle_of_a_run_is_seen_whole(db):
    db.con.execute(f"{PARTITIONED}; drop table high; {NEXT}; insert into next values (9, 'a')")
    attach = f"""insert into next {ROWS};
        alter table parted attach partition next for values from (5) to (10)"""
    with db.connect() as con, after_step("snapshot", lambda: db.con.execute(attach)):
        imsc_sql.maintain(con, "parted", **OPTIONS)
    assert db.found("parted") == counts("a:4 b:2 ab:2") | LOADED


def test_a_run_that_loses_a_deadlock_to_a_load_starts_again(db):
    db.con.execute(NEXT)
    source = "select * from sales union all select * from next"
    with db.connect() as con, ThreadPoolExecutor() as pool:
        with db.con.transaction():
            db.con.execute("truncate next")
            waiting = pool.submit(imsc_sql.maintain, con, "m", source=source, **OPTIONS)
            until_one_waits(db)
            db.con.execute(RELOAD)
        waiting.result()
    assert db.found("m") == LOADED


def test_a_table_that_is_gone_by_the_second_try_is_not_locked(db):
    db.con.execute(f"{NEXT}; create view shown as table sales")
    swap = f"drop table sales cascade; insert into next {ROWS}; create view shown as table next"
    imsc_sql.maintain(db.con, "m", source="shown", **OPTIONS)
    with db.connect() as con, db.connect() as loader, ThreadPoolExecutor() as pool:

        def queue_another_load():
            pool.submit(loader.execute, swap)
            until_one_waits(db)

        with after_step("snapshot", queue_another_load):
            during_load(db, "truncate sales", lambda: imsc_sql.maintain(con, "m"))
        assert not db.leftovers()
    assert db.found("m") == LOADED


def test_loads_that_follow_each_other_do_not_starve_a_run(db):
    has_ended = threading.Event()

    def load_again_and_again(loader):
        while not has_ended.is_set():
            loader.execute(f"{RELOAD}; select pg_sleep(0.2)")

    with db.connect() as loader, db.connect() as con, ThreadPoolExecutor() as pool:
        with db.con.transaction():
            db.con.execute(RELOAD)
            loading = pool.submit(load_again_and_again, loader)
            until_one_waits(db)
        try:
            imsc_sql.maintain(con, "sales", **OPTIONS)
        finally:
            has_ended.set()
        loading.result()
    assert db.found("sales") == LOADED


@pytest.mark.parametrize(
    ("column", "lookback"), [("timestamptz default now()", "1 hour"), ("bigserial", 100)]
)
def test_a_lookback_finds_rows_that_commit_late(db, column, lookback):
    db.con.execute(f"alter table sales add mark {column}")
    with db.connect() as slow, slow.transaction():
        slow.execute(f"insert into sales {ROWS}, (3, 'b')")
        db.con.execute("insert into sales values (9, 'a')")
        imsc_sql.maintain(db.con, "sales", watermark="mark", lookback=lookback, **OPTIONS)
        imsc_sql.maintain(db.con, "without", source="sales", watermark="mark", **OPTIONS)
    run = imsc_sql.maintain(db.con, "sales")
    assert (run.added, run.removed) == (3, 1)
    assert db.found("sales") == counts("a:4 b:3 ab:3") | LOADED
    assert imsc_sql.maintain(db.con, "sales").scenario == "unchanged"
    assert imsc_sql.maintain(db.con, "without").added == 0


def test_every_run_beside_writers_is_exact_for_a_committed_state(db):
    """Writers overlap, and take turns only to note what their commit will leave."""

    def read(con):
        baskets = con.execute("select array_agg(item) from sales group by basket").fetchall()
        return len(baskets), oracle.frequent([items for (items,) in baskets], min_count=2)

    def write(seed):
        chance, number = random.Random(seed), 0
        with db.connect() as con:
            while not has_ended.wait(0.03):
                number += 1
                # A writer has keys of its own, and every state has an item that dates it.
                keys = [3 * key + seed for key in chance.sample(range(12), 4)]
                rows = [(key, item) for key in keys for item in chance.sample("abcde", 3)]
                rows += [(key, f"{seed}-{number}") for key in keys[:2]]
                change = chance.choice(
                    [
                        f"update sales set item = 'e' where basket = {keys[2]} and item < 'c'",
                        f"delete from sales where basket % 3 = {seed} and basket <> {keys[3]}",
                        f"delete from sales where basket in {tuple(keys)}",
                        "truncate sales",
                    ]
                )
                con.execute(f"begin; {change}; insert into sales values {str(rows)[1:-1]}")
                con.execute("select pg_sleep(0.02); select pg_advisory_xact_lock(1)")
                states.append(read(con))
                con.execute("commit")
                changes.add(change.split()[0])

    def maintain(is_callers):
        name = "in a transaction" if is_callers else "alone"
        with db.connect() as con:
            for _ in range(8):
                if is_callers:
                    con.execute("begin")
                run = imsc_sql.maintain(con, name, source="sales", **OPTIONS)
                rows = imsc_sql.itemsets(con, name).fetchall()
                con.commit()
                stored.append((run.baskets, {tuple(row[0]): row[2] for row in rows}))

    has_ended, states, stored, changes = threading.Event(), [read(db.con)], [], set()
    with ThreadPoolExecutor(5) as pool:
        writers = [pool.submit(write, seed) for seed in range(3)]
        try:
            list(pool.map(maintain, [False, True]))
        finally:
            has_ended.set()
        for writer in writers:
            writer.result()
    assert changes == {"update", "delete", "truncate"}
    assert [model for model in stored if model not in states] == []
    assert len({states.index(model) for model in stored}) > 4
