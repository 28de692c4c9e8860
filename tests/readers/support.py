"""Calls a reader from Python or as a stored macro, with the same arguments."""

import duckdb
import pytest

import imsc_sql
from imsc_sql.store.model import Model
from tests.support import fill


def mined(con, baskets, name="t", **settings):
    table = '"{}"'.format(name.replace('"', '""'))
    fill(con, table, baskets)
    settings = {"min_count": 1} | settings
    return imsc_sql.maintain(con, name, basket="basket", item="item", **settings)


def stored(part, name="t"):
    return f"imsc.{Model(name).table(part)}"


def in_python(con, reader, *arguments, **options):
    return getattr(imsc_sql, reader)(con, *arguments, **options)


def in_sql(con, reader, *arguments, **options):
    written = [*map(_literal, arguments), *(f"{k} => {_literal(v)}" for k, v in options.items())]
    return con.sql(f"from imsc.{reader}({', '.join(written)})")


def _literal(value):
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, str):
        return "'{}'".format(value.replace("'", "''"))
    return "null" if value is None else str(value)


REFUSALS = {in_python: imsc_sql.ImscError, in_sql: duckdb.Error}

both_ways = pytest.mark.parametrize("read", [in_python, in_sql])


def records(result):
    return [dict(zip(result.columns, row, strict=True)) for row in result.fetchall()]


def arrows(result):
    """Rules as 'ab>c'."""
    return {f"{''.join(row[0])}>{''.join(row[1])}" for row in result.fetchall()}
