"""What a command may print as rows, and those rows as Parquet."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from imsc_sql.results import Row
from imsc_sql.templates import quote

if TYPE_CHECKING:
    import duckdb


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


def write_parquet(result: Result, path: Path) -> int:
    """Run the result, once, into a file. Returns the number of rows."""
    import duckdb

    with duckdb.connect() as con:
        relation = result if isinstance(result, duckdb.DuckDBPyRelation) else _load(con, result)
        relation.write_parquet(str(path))
        return len(con.read_parquet(re.sub(r"[*?[]", r"[\g<0>]", str(path))))


def _load(con: "duckdb.DuckDBPyConnection", result: Result) -> "duckdb.DuckDBPyRelation":
    rows = result.fetchall()
    values = [[row[place] for row in rows] for place in range(len(result.columns))]
    columns = ", ".join(f"unnest(?) as {quote(name, 'duckdb')}" for name in result.columns)
    return con.sql(f"select {columns}", params=values)
