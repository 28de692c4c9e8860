"""Puts two connections in a known order."""

import time
from concurrent.futures import ThreadPoolExecutor

from tests.support import on_statement


def until_one_waits(db):
    deadline = time.monotonic() + 60
    while not db.con.execute("select from pg_locks where not granted").rowcount:
        assert time.monotonic() < deadline
        time.sleep(0.02)


def after_step(step, action):
    """Act once, in the middle of a run."""
    pending = [action]
    return on_statement(lambda record: record.step == step and pending and pending.pop()())


def during_load(db, load, call):
    """Give the result of a call that had to wait for a load's transaction."""
    with ThreadPoolExecutor() as pool:
        with db.con.transaction():
            db.con.execute(load)
            waiting = pool.submit(call)
            until_one_waits(db)
        return waiting.result()
