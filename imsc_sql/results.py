"""Brings a reader's result into Python, whichever engine it came from."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from imsc_sql.errors import ImscError

Row = Sequence[Any]

# Python would round these, or needs another package for them, so they are fetched as text.
_LOSSY_TYPE = re.compile(r"(?:DATE|TIME[\w ]*|INTERVAL|BLOB)((?:\[\])*)")
_BATCH_ROWS = 10_000


class Wrapper:
    """Stands for an engine's own result, wherever that is taken."""

    native: Any


def native_of(value: object) -> Any:
    return value.native if isinstance(value, Wrapper) else value


def fetch_rows(result: Any) -> list[tuple[Any, ...]]:
    for method in ("fetchall", "collect"):
        # The class is asked, because a relation or DataFrame takes unknown attributes for columns.
        if hasattr(type(result), method):
            return [tuple(row) for row in getattr(result, method)()]
    raise ImscError(
        f"A {type(result).__name__} cannot be read here. Pass the result of itemsets() or rules() "
        "itself."
    )


def rows_of(result: Any) -> Iterator[Row]:
    """Run the result, once, for display. DuckDB's rows come into Python a batch at a time."""
    import duckdb

    if not isinstance(result, duckdb.DuckDBPyRelation):
        yield from fetch_rows(result)
        return
    relation: Any = result.project(
        ", ".join(_exactly(f"#{place}", str(kind)) for place, kind in enumerate(result.types, 1))
    )
    if hasattr(duckdb.DuckDBPyRelation, "iter_rows"):  # DuckDB 2 has it in place of fetchmany().
        yield from relation.iter_rows()
    else:
        while batch := relation.fetchmany(_BATCH_ROWS):
            yield from batch


def _exactly(column: str, kind: str) -> str:
    lossy = _LOSSY_TYPE.fullmatch(kind)
    return f"cast({column} as varchar{lossy[1]})" if lossy else column
