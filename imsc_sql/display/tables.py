"""Rows as a table for people. Whatever is left out of one is named below it."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import chain, islice, zip_longest

from rich.cells import cell_len, chop_cells

from imsc_sql.display.escapes import visible
from imsc_sql.errors import counted
from imsc_sql.results import Row

SCREEN_ROWS = 40
COUNTED_ROWS = 10_000
"""Of those that are not shown."""

_FIGURES = ("count", "support", "confidence", "lift")
_AFTER_FIGURES = ("extra_baskets", "size", "baskets")
_VALUES = ("antecedent_value", "consequent_value", "basket_value")
"""What measure() is often asked for. Where they do not fit, they get a table of their own."""
_LABELS = {
    "items": "labels",
    "item": "label",
    "antecedent": "antecedent_labels",
    "consequent": "consequent_labels",
}

_GAP = "  "
_LEADING_COLUMNS = 6
"""Text is wrapped to keep so many, or in a reader's result those as far as its last figure."""
_NARROWEST_TEXT = 12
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
        wrapped = max(_NARROWEST_TEXT, *map(cell_len, self.name.split("_")))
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
    names: Sequence[str],
    rows: Iterator[Row],
    width: int,
    most_rows: int,
    more: str,
    keeps_order: bool = False,
) -> Iterator[str]:
    """The first rows, and the columns that fit. `more` says how to see the rest."""
    first = list(islice(rows, most_rows))
    if not keeps_order or len(_fit(_measure(names, first), width)) < len(names):
        names, first = arranged(names, first)
    columns = _fit(_measure(names, first), width)
    if len(first) == 1 < most_rows and len(columns) < len(names):
        yield from record(names, first[0])
        return
    yield from _table(columns, first)

    left_out = names[len(columns) :]
    values = [place for place, name in enumerate(names) if name in _VALUES and name in left_out]
    if "count" in names and any(row[place] is not None for row in first for place in values):
        places = [*range(names.index("count")), *values]
        parts = [[row[place] for place in places] for row in first]
        # A heading takes two lines, to leave the room to the items.
        longest_words = [max(names[place].split("_"), key=len) for place in places]
        measured = zip(_measure(longest_words, parts), places, strict=True)
        columns = _fit([replace(each, name=names[place]) for each, place in measured], width)
        yield ""
        yield from _table(columns, parts)
        left_out = [name for name in left_out if name not in (each.name for each in columns)]

    hidden = [rest] if (rest := further_rows(rows)) else []
    if first and left_out:
        hidden.append(visible(", ".join(left_out)))
    if hidden:
        yield ""
        yield from textwrap.wrap(f"Not shown: {'; '.join(hidden)}. {more}", width)


def arranged(names: Sequence[str], rows: Sequence[Row]) -> tuple[list[str], list[Row]]:
    """What a row is about, by its labels if it has them, then its figures, then the rest."""
    order = list(range(len(names)))
    for items, labels in _LABELS.items():
        if items in names and labels in names:
            early, late = sorted([names.index(items), names.index(labels)])
            order[early], order[late] = names.index(labels), names.index(items)
    if end := _end_of_figures(names):
        later = [place for place in order if names[place] in _AFTER_FIGURES]
        order = [*(place for place in order[:end] if place not in later), *later, *order[end:]]
        order = list(dict.fromkeys(order))
    return [names[place] for place in order], [[row[place] for place in order] for row in rows]


def no_rows() -> str:
    return "No rows."


def further_rows(rows: Iterator[Row]) -> str:
    """How many are left, in words. Empty if none is."""
    rest = sum(1 for _ in islice(rows, COUNTED_ROWS + 1))
    if rest > COUNTED_ROWS:
        return f"over {COUNTED_ROWS:,} more rows"
    return counted(rest, "more row") if rest else ""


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
    if isinstance(value, Decimal):
        return decimal_text(value)
    if isinstance(value, list | tuple):
        return f"{{{', '.join(map(_shown_in_list, value))}}}"
    return visible(str(value))


def decimal_text(value: Decimal) -> str:
    """With no exponent, and no zeros at the end but those of cents."""
    return re.sub(r"(\.\d\d\d*?)0+$", r"\1", f"{value:f}")


def is_number(value: object) -> bool:
    return type(value) in (int, float, Decimal)


def _end_of_figures(names: Sequence[str]) -> int:
    return max((place for place, name in enumerate(names, 1) if name in _FIGURES), default=0)


def _shown_in_list(item: object) -> str:
    if isinstance(item, str) and _AMBIGUOUS_IN_LIST.search(item):
        return '"{}"'.format(visible(item).replace('"', '""'))
    return shown(item)


def _measure(names: Sequence[str], rows: Sequence[Row]) -> list[_Column]:
    return [
        _Column(
            name,
            max([cell_len(name), *(cell_len(shown(row[place])) for row in rows)]),
            is_number=any(is_number(row[place]) for row in rows),
        )
        for place, name in enumerate(map(visible, names))
    ]


def _fit(columns: list[_Column], room: int) -> list[_Column]:
    """Leave out the last columns until a line fits, but wrap text to keep the leading ones."""

    def excess(widths: list[int]) -> int:
        return sum(widths) + len(_GAP) * (len(widths) - 1) - room

    leading = _end_of_figures([column.name for column in columns]) or _LEADING_COLUMNS
    while len(columns) > leading and excess([column.width for column in columns]) > 0:
        columns.pop()
    while len(columns) > 1 and excess([column.least_width for column in columns]) > 0:
        columns.pop()
    for column in columns:
        column.width = max(column.least_width, min(column.width, room))
    for _ in range(excess([column.width for column in columns])):
        if loose := [column for column in columns if column.width > column.least_width]:
            max(loose, key=lambda column: column.width).width -= 1
    return columns


def _table(columns: Sequence[_Column], rows: Sequence[Row]) -> Iterator[str]:
    yield from _heading(columns)
    for row in rows:
        yield from _wrapped(columns, map(shown, row))


def _heading(columns: Sequence[_Column]) -> Iterator[str]:
    names = (
        column.name if cell_len(column.name) <= column.width else column.name.replace("_", " ")
        for column in columns
    )
    yield from _wrapped(columns, names)
    yield _line(columns, ("-" * column.width for column in columns))


def _wrapped(columns: Sequence[_Column], cells: Iterable[str]) -> Iterator[str]:
    for pieces in zip_longest(*map(_Column.wrap, columns, cells), fillvalue=""):
        yield _line(columns, pieces)


def _line(columns: Sequence[_Column], cells: Iterable[str]) -> str:
    return _GAP.join(map(_Column.pad, columns, cells)).rstrip()
