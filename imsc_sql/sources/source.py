"""A source that is open, but whose columns have no meaning yet."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column, Row
from imsc_sql.store.model import Origin
from imsc_sql.templates import Table
from imsc_sql.vocabulary import folded, label

if TYPE_CHECKING:
    from imsc_sql.files.contents import Contents

SAMPLE_ROWS = 500
ROW = "imsc_row"
"""The column of positions that stands in for a key."""


@dataclass(frozen=True)
class Source:
    title: str
    """How a message names it, such as "the table 'sales'"."""
    table: Table
    columns: list[Column]
    origin: Origin | None = None
    is_stable: bool = False
    is_bare: bool = False
    """It had no columns, only baskets. They are the lists in the last column."""
    is_text: bool = False
    """It was written as text, so its values have no types of their own."""
    is_void: bool = False
    """It had neither columns nor baskets, so it lacks nothing that the settings ask for."""
    files: "Contents | None" = None
    keys: tuple[str, ...] | None = None
    """Set for a matrix, which comes as a row for each item: the last column, and a column ROW."""

    @property
    def own_columns(self) -> list[Column]:
        """Less those that only the paths of its files give."""
        parts = self.files.parts if self.files else []
        own = {folded(name) for part in parts for name in part.names}
        return [column for column in self.columns if not parts or folded(column.name) in own]

    def column(self, name: str) -> Column | None:
        """The column of this name, else the only one that differs from it in case or spacing."""
        for spelling in (str, label, str.casefold, folded):
            matches = [column for column in self.columns if spelling(column.name) == spelling(name)]
            if len(matches) == 1:
                return matches[0]
        return None

    def sample(self, engine: Engine, columns: Sequence[Column]) -> list[Row]:
        """Some columns of the first rows, as text."""
        return engine.rows("sources/sample", table=self.table, columns=columns, rows=SAMPLE_ROWS)

    def cells(self, engine: Engine, column: Column) -> list[str]:
        """The filled cells of one column in the first rows."""
        return self.cells_by_column(engine, [column])[column]

    def cells_by_column(self, engine: Engine, columns: Sequence[Column]) -> dict[Column, list[str]]:
        """The same of several, from one sample."""
        rows = self.sample(engine, columns) if columns else []
        return {column: [row[at] for row in rows if row[at]] for at, column in enumerate(columns)}

    def find(
        self, engine: Engine, columns: Sequence[Column], texts: Sequence[str]
    ) -> tuple[str, str] | None:
        """One of the texts that these columns hold, and where it is, as a message says that."""
        for place, cell in engine.rows(
            "sources/found", table=self.table, columns=columns, texts=texts
        ):
            where = f"the column {label(columns[place].name)!r}"
            line = self.files and self.files.line_of(columns[place].name, cell)
            return cell, f"{where} ({line})" if line else where
        return None
