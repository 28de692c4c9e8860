"""Reads the rows of a result, whichever engine it comes from."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from imsc_sql.templates import quote

if TYPE_CHECKING:
    import duckdb

Row = Sequence[Any]

# Python would round these, or needs another package for them, so they are fetched as text.
_LOSSY_TYPE = re.compile(r"(?:DATE|TIME[\w ]*|INTERVAL|BLOB)((?:\[\])*)")
_BATCH_ROWS = 10_000


class Result(Protocol):
    """What a reader returns."""

    @property
    def columns(self) -> Sequence[str]: ...

    def fetchall(self) -> Sequence[Row]: ...


@dataclass(frozen=True)
class Records:
    """A result made in Python. A field that a record lacks is NULL."""

    columns: Sequence[str]
    records: Sequence[Mapping[str, Any]]

    def fetchall(self) -> list[Row]:
        return [[record.get(column) for column in self.columns] for record in self.records]


def rows_of(result: Result) -> Iterator[Row]:
    """Run the result, once. DuckDB's rows come into Python a batch at a time."""
    import duckdb

    if not isinstance(result, duckdb.DuckDBPyRelation):
        yield from result.fetchall()
        return
    relation: Any = result.project(
        ", ".join(_exactly(f"#{place}", str(kind)) for place, kind in enumerate(result.types, 1))
    )
    if hasattr(duckdb.DuckDBPyRelation, "iter_rows"):  # DuckDB 2 has it in place of fetchmany().
        yield from relation.iter_rows()
    else:
        while batch := relation.fetchmany(_BATCH_ROWS):
            yield from batch


def write_parquet(result: Result, path: Path) -> int:
    """Run the result, once, into a file. Returns the number of rows."""
    import duckdb

    with duckdb.connect() as con:
        relation = result if isinstance(result, duckdb.DuckDBPyRelation) else _load(con, result)
        relation.write_parquet(str(path))
        return len(con.read_parquet(re.sub(r"[*?[]", r"[\g<0>]", str(path))))


def _exactly(column: str, kind: str) -> str:
    lossy = _LOSSY_TYPE.fullmatch(kind)
    return f"cast({column} as varchar{lossy[1]})" if lossy else column


def _load(con: "duckdb.DuckDBPyConnection", result: Result) -> "duckdb.DuckDBPyRelation":
    rows = result.fetchall()
    values = [[row[place] for row in rows] for place in range(len(result.columns))]
    columns = ", ".join(f"unnest(?) as {quote(name, 'duckdb')}" for name in result.columns)
    return con.sql(f"select {columns}", params=values)
