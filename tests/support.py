"""Small helpers that tests share."""

import logging
from contextlib import contextmanager
from pathlib import Path

import pytest

import imsc_sql

ROOT = Path(__file__).parent.parent
DATA = ROOT.parent / "shared" / "data"

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the public data sets are not here")


def fill(con, table, baskets, first_key=1):
    """Add baskets, written as 'ab ac b' or as lists of text, to a table (basket, item)."""
    if isinstance(baskets, str):
        baskets = baskets.split()
    con.execute(f"create table if not exists {table} (basket integer, item varchar)")
    rows = [
        "({}, '{}')".format(key, item.replace("'", "''"))
        for key, basket in enumerate(baskets, first_key)
        for item in basket
    ]
    if rows:
        con.execute(f"insert into {table} values {', '.join(rows)}")


def found(con, name):
    """A model's itemsets as the oracle gives them."""
    rows = imsc_sql.itemsets(con, name).fetchall()
    counts = {tuple(items): count for items, _, count, *_ in rows}
    assert len(counts) == len(rows)
    return counts


def counts(text):
    """'a:2 ab:1' as the oracle would give it."""
    pairs = (entry.split(":") for entry in text.split())
    return {tuple(items): int(count) for items, count in pairs}


@contextmanager
def on_statement(callback):
    """Call back with the log record of each statement, just after it has run."""

    class Handler(logging.Handler):
        def emit(self, record):
            callback(record)

    logger, handler = logging.getLogger("imsc_sql.sql"), Handler()
    level = logger.level
    logger.setLevel(logging.DEBUG)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


@contextmanager
def traced():
    """Collect the statements that run: records with .step, .sql and .seconds."""
    records = []
    with on_statement(records.append):
        yield records


def exhaustive(*cases):
    """Further cases of a test, which only `pytest -m exhaustive` runs."""
    return [pytest.param(case, marks=pytest.mark.exhaustive) for case in cases]
