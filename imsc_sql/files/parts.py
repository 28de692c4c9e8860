"""One file as a table, and many such tables as one."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from imsc_sql.engines import Engine
from imsc_sql.files.grids import Grid
from imsc_sql.files.locations import Location
from imsc_sql.templates import Table
from imsc_sql.vocabulary import Scale, folded

_WIDEST_UNION = 100
"""DuckDB limits how deep a statement may nest, and each member of a union is one level."""


@dataclass(frozen=True)
class Part:
    """One file of a source."""

    path: Location
    contents: Path | None
    """What is read: the file itself, or its copy. None if DuckDB reads it from its URL."""
    table: Table
    names: list[str]
    is_empty: bool = False
    partitions: dict[str, str | None] = field(default_factory=dict)
    """The columns that `table` has after those `names`, which come from the file's path."""
    scales: dict[str, Scale] = field(default_factory=dict)
    """What its columns hold, if the file declares that."""
    body: Grid | None = None
    """Its rows under the header, if it is delimited text or a worksheet."""


def missing_partitions(path: Location, names: Iterable[str]) -> dict[str, str | None]:
    """The partition columns of a path, less those that the file has itself."""
    own = set(map(folded, names))
    return {name: value for name, value in path.partitions.items() if folded(name) not in own}


def with_partitions(engine: Engine, table: Table, partitions: dict[str, str | None]) -> Table:
    if not partitions:
        return table
    return engine.step("files/partitioned", table=table, partitions=partitions)


def stack(engine: Engine, tables: list[Table]) -> Table:
    """The rows of all the tables, with their columns matched by name."""
    if len(tables) == 1:
        return tables[0]
    if len(tables) > _WIDEST_UNION:
        starts = range(0, len(tables), _WIDEST_UNION)
        return stack(engine, [stack(engine, tables[at : at + _WIDEST_UNION]) for at in starts])
    return engine.step("files/stack", tables=tables)
