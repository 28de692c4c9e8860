"""The pure-SQL edition: table macros that mine in any DuckDB client, with no Python."""

from functools import partial

from imsc_sql import domains
from imsc_sql.engines.base import SCHEMA
from imsc_sql.readers import interface
from imsc_sql.templates import render

# Baskets to a packed word. Wider words make fewer rows, but an increment fills little of them.
_WORD_WIDTH = 2048


def macros() -> str:
    """One self-contained script that creates imsc.mine, imsc.maintained and imsc.rules_of."""
    script = render(
        "duckdb",
        "sql_api/standalone/script",
        schema=SCHEMA,
        interface=interface,
        domains=domains,
        render=partial(render, "duckdb"),
        width=_WORD_WIDTH,
    )
    return f"{script.sql}\n"
