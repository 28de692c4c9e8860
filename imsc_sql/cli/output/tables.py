"""Rows as a table for people. Whatever is left out of one is named below it."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, islice, zip_longest

from rich.cells import cell_len, chop_cells

from imsc_sql.cli.output.escapes import visible
from imsc_sql.cli.output.rows import Row

SCREEN_ROWS = 40

_GAP = "  "
_LEADING_COLUMNS = 6
"""Of a rule, as far as its lift."""
_NARROWEST_TEXT = 18
_MEASURED_ROWS = 10_000
_AMBIGUOUS_IN_LIST = re.compile(r'[,{}"]|^\s|\s$|^$')


@dataclass
class _Column:
    name: str
    width: int
    is_number: bool

    @property
    def least_width(self) -> int:
        """Text can be wrapped, and numbers cannot."""
        wrapped = max(_NARROWEST_TEXT, cell_len(self.name))
        return self.width if self.is_number else min(self.width, wrapped)

    def pad(self, text: str) -> str:
        padding = " " * (self.width - cell_len(text))
        return padding + text if self.is_number else text + padding

    def wrap(self, text: str) -> list[str]:
        if cell_len(text) <= self.width:
            return [text]
        lines = textwrap.wrap(text, self.width)
        return [piece for line in lines for piece in chop_cells(line, self.width)]


def whole_table(names: Sequence[str], rows: Iterator[Row]) -> Iterator[str]:
    """Every row and column, a row on each line."""
    first = list(islice(rows, _MEASURED_ROWS))
    columns = _measure(names, first)
    yield from _heading(columns)
    for row in chain(first, rows):
        yield _line(columns, map(shown, row))


def screen_table(
    names: Sequence[str], rows: Iterator[Row], width: int, most_rows: int, more: str
) -> Iterator[str]:
    """The first rows, and the columns that fit. `more` says how to see the rest."""
    first = list(islice(rows, most_rows))
    columns = _fit(_measure(names, first), width)
    if len(first) == 1 < most_rows and len(columns) < len(names):
        yield from record(names, first[0])
        return
    yield from _heading(columns)
    for row in first:
        cells = [column.wrap(shown(value)) for column, value in zip(columns, row, strict=False)]
        for pieces in zip_longest(*cells, fillvalue=""):
            yield _line(columns, pieces)

    hidden = []
    if rest := sum(1 for _ in islice(rows, _MEASURED_ROWS + 1)):
        amount = f"over {_MEASURED_ROWS:,}" if rest > _MEASURED_ROWS else f"{rest:,}"
        hidden.append(f"{amount} more {'row' if rest == 1 else 'rows'}")
    if first and len(columns) < len(names):
        hidden.append(visible(", ".join(names[len(columns) :])))
    if hidden:
        yield ""
        yield from textwrap.wrap(f"Not shown: {'; '.join(hidden)}. {more}", width)


def record(names: Sequence[str], row: Row) -> Iterator[str]:
    """One row, a field on each line."""
    label = _Column("", max(cell_len(visible(name)) for name in names), is_number=False)
    for name, value in zip(names, row, strict=True):
        yield f"{label.pad(visible(name))}{_GAP}{shown(value)}"


def shown(value: object) -> str:
    if value is None:
        return "NULL"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.4f}" if value == 0 or 0.001 <= abs(value) < 1e15 else f"{value:.2e}"
    if isinstance(value, list | tuple):
        return f"{{{', '.join(map(_shown_in_list, value))}}}"
    return visible(str(value))


def _shown_in_list(item: object) -> str:
    if isinstance(item, str) and _AMBIGUOUS_IN_LIST.search(item):
        return '"{}"'.format(visible(item).replace('"', '""'))
    return shown(item)


def _measure(names: Sequence[str], rows: Sequence[Row]) -> list[_Column]:
    return [
        _Column(
            name,
            max([cell_len(name), *(cell_len(shown(row[place])) for row in rows)]),
            is_number=any(type(row[place]) in (int, float, Decimal) for row in rows),
        )
        for place, name in enumerate(map(visible, names))
    ]


def _fit(columns: list[_Column], room: int) -> list[_Column]:
    """Leave out the last columns until a line fits, but wrap text to keep the leading ones."""

    def excess(widths: list[int]) -> int:
        return sum(widths) + len(_GAP) * (len(widths) - 1) - room

    while len(columns) > _LEADING_COLUMNS and excess([column.width for column in columns]) > 0:
        columns.pop()
    while len(columns) > 1 and excess([column.least_width for column in columns]) > 0:
        columns.pop()
    for column in columns:
        column.width = max(column.least_width, min(column.width, room))
    for _ in range(excess([column.width for column in columns])):
        if loose := [column for column in columns if column.width > column.least_width]:
            max(loose, key=lambda column: column.width).width -= 1
    return columns


def _heading(columns: Sequence[_Column]) -> Iterator[str]:
    yield _line(columns, (column.name for column in columns))
    yield _line(columns, ("-" * column.width for column in columns))


def _line(columns: Sequence[_Column], cells: Iterable[str]) -> str:
    return _GAP.join(map(_Column.pad, columns, cells)).rstrip()
