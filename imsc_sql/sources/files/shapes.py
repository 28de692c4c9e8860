"""Tells a table with a header from lines that are each a basket, and finds where either starts."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

from imsc_sql.errors import ImscError, listing, warn
from imsc_sql.settings import Settings
from imsc_sql.sources import vocabulary
from imsc_sql.sources.files.grids import SPACE, Grid
from imsc_sql.sources.vocabulary import folded, is_number

_MOST_TITLE_ROWS = 20

Rows = list[list[str]]


@dataclass(frozen=True)
class Shape:
    names: list[str] | None = None
    """The columns of a table. None when each line is a basket."""
    skip: int = 0
    """The lines that come before the data, the header included."""
    title: str | None = None
    """The first of the lines above the header, if there are any."""


class UnclearShapeError(ImscError):
    """The file is too small or too even to tell. The other files of a glob may."""


def find_shape(grid: Grid, settings: Settings) -> Shape:
    rows = [cells for _, cells in grid.head]
    names = _wanted_names(settings)
    # Columns that were named column1, column2 and so on have no header to be found in.
    are_numbered = bool(names) and all(re.fullmatch(r"column\d+", name) for name in names)
    layout = None if "layout" in settings.guessed else settings.layout
    place = _row_naming(rows, names)
    if settings.header is False and ("header" in settings.passed or place is None):
        if layout == "onehot":
            raise ImscError(f"One-hot data needs a header to name the items: see {grid.title}.")
        is_table = are_numbered or layout == "long" or (not layout and _is_pairs(rows))
        return _numbered_columns(grid) if is_table else Shape(skip=grid.skip)

    if place is None:
        place = _row_with_roles(rows)
    if place is None:
        place = _row_above_figures(rows)
    if place is not None:
        return _table(grid, place)
    asked = {name for name in ("basket", "item", "layout") if name in settings.passed}
    if not settings.header:
        if are_numbered or ("layout" in asked and layout == "long" and _is_keyed(rows)):
            return _numbered_columns(grid)
        if "layout" in asked and layout == "basket":
            return Shape(skip=grid.skip)
        if not asked and not (settings.layout == "onehot" and _are_amounts(rows[1:])):
            return _by_values(grid, rows, settings)
    return _table(grid, _first_full_row(rows))


def shape_like(grid: Grid, headers: Collection[frozenset[str]]) -> Shape | None:
    """The shape of a file that starts with one of these headers."""
    return _table(grid, 0) if header_of(grid.head[0][1]) in headers else None


def header_of(names: list[str]) -> frozenset[str]:
    return frozenset(folded(name) for name in names if name)


def _wanted_names(settings: Settings) -> set[str]:
    names = [*(settings.basket or []), settings.item]
    if {"basket", "item"} <= set(settings.guessed):
        names = [name for name in names if name and not vocabulary.names_slot(name)]
    return {folded(name) for name in [*names, settings.watermark, settings.event_time] if name}


def _row_naming(rows: Rows, names: set[str]) -> int | None:
    """The first row with all the wanted names, else with the most."""
    hits = []
    for row in rows[:_MOST_TITLE_ROWS] if names else []:
        hits.append(len(names.intersection(map(folded, row))))
        if hits[-1] == len(names):
            break
    return hits.index(max(hits)) if any(hits) else None


def _filled(row: list[str]) -> int:
    return max(place for place, cell in enumerate(row, 1) if cell)


def _first_full_row(rows: Rows) -> int:
    """Titles and notes are narrower than most of the table under them."""
    usual = Counter(map(_filled, rows[::-1])).most_common(1)[0][0]
    return next(place for place, row in enumerate(rows) if _filled(row) >= usual)


def _row_with_roles(rows: Rows) -> int | None:
    """A row of names such as (order_id, product), (Item 1, Item 2) or, from pandas, (0, 1)."""
    first = [cell for cell in rows[0] if cell]
    if len(first) == 1 and vocabulary.names_item(first[0]) and max(map(_filled, rows)) == 1:
        return 0
    counts_up = len(first) > 1 and first == [str(number) for number in range(len(first))]
    if (
        counts_up
        and len(first) >= max(map(_filled, rows)) - 1
        and not _are_figures([cell for row in rows for cell in row if cell])
    ):
        return 0
    for place, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        if any(map(vocabulary.names_basket, row)) and any(map(vocabulary.names_item, row)):
            return place
        slots = [folded(cell) for cell in row if cell[:1].isalpha() and vocabulary.names_slot(cell)]
        stem = slots[0][:-1] if slots else ""
        is_series = slots == [f"{stem}{number}" for number in range(1, len(slots) + 1)]
        recurs = any(row[-1] in later for later in rows[place + 1 :] if row[-1])
        is_widest = _filled(row) == max(map(_filled, rows))
        if is_series and len(slots) >= max(2, _filled(row) - 1) and is_widest and not recurs:
            return place if place == 0 or max(map(_filled, rows[:place])) == 1 else None
    return None


def _row_above_figures(rows: Rows) -> int | None:
    """A row of words that stands above one-hot cells, or above a column of numbers or dates."""
    place = _first_full_row(rows)
    header, body = rows[place], rows[place + 1 :]
    is_even = sum(len(row) == len(header) for row in body) >= 0.9 * len(body)
    if not body or not is_even or place >= _MOST_TITLE_ROWS:
        return None
    if not set(filter(None, header)).isdisjoint(cell for row in body for cell in row):
        return None
    tails = [row[1:] for row in body]
    if any(map(any, tails)) and _are_amounts(tails) and not _are_amounts([header[1:]]):
        return place
    for at, name in enumerate(header):
        cells = [row[at] for row in body if at < len(row) and row[at]]
        if name and not _has_digit(name) and len(cells) > len(body) / 2 and _are_figures(cells):
            return place
    return None


def _are_amounts(rows: Rows) -> bool:
    return all(vocabulary.quantity(cell) is not None for row in rows for cell in row)


def _are_figures(cells: list[str]) -> bool:
    """Numbers, dates or codes: a name such as '2% milk' has digits too, but more letters."""
    return all(_has_digit(cell) and sum(map(str.isalpha, cell)) <= len(cell) / 2 for cell in cells)


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _table(grid: Grid, place: int) -> Shape:
    line, header = grid.head[place]
    names = vocabulary.distinct(
        [name or f"Unnamed: {at}" for at, name in enumerate(header[: _filled(header)])]
    )
    title = " ".join(filter(None, grid.head[0][1])) if place else None
    return Shape(names, line, title)


def _numbered_columns(grid: Grid) -> Shape:
    width = max(_filled(cells) for _, cells in grid.rows())
    return Shape([f"column{number}" for number in range(1, width + 1)], grid.skip)


def _is_keyed(rows: Rows) -> bool:
    return _are_figures([row[0] for row in rows])


def _is_pairs(rows: Rows) -> bool:
    """Rows of a number and a word can only be (basket, item)."""
    return all(_filled(row) <= 2 and is_number(row[0]) for row in rows) and any(
        row[1] and not is_number(row[1]) for row in rows if len(row) > 1
    )


def _by_values(grid: Grid, rows: Rows, settings: Settings) -> Shape:
    """The shape of a file that shows no header."""
    if _is_pairs(rows):
        return _numbered_columns(grid)
    others = [cell for row in rows for cell in row[1:] if cell]
    if _is_keyed(rows) and sum(map(_has_digit, others)) < len(others) / 2 and len(rows) > 1:
        if settings.layout == "basket":
            return Shape(skip=grid.skip)
        raise ImscError(
            f"The lines of {grid.title} seem to start with a key, such as {rows[0][0]!r}. If so, "
            "pass basket='column1' (and `item`, if one column holds the items); if that is an "
            "item too, pass layout='basket'."
        )
    widths = Counter(map(_filled, rows))
    is_ragged = len(widths) > 1 and (len(rows) < 10 or max(widths.values()) < 0.9 * len(rows))
    later = {cell for row in rows[1:] for cell in row if cell}
    starts_with_items = not later.isdisjoint(rows[0]) and not _is_keyed(rows)
    is_plain = grid.delimiter == SPACE or set(widths) == {1} or len(rows) == 1
    if is_ragged or starts_with_items or is_plain or settings.layout == "basket":
        _warn_of_title(grid, later)
        return Shape(skip=grid.skip)
    raise UnclearShapeError(
        f"Cannot tell whether the first line of {grid.title} is a header or a basket: "
        f"{listing(rows[0], 10)}. Name its columns with `basket` and `item`; or pass "
        "layout='basket' if each line is a basket, or header=False with layout='long'."
    )


def _warn_of_title(grid: Grid, later: set[str]) -> None:
    """Above baskets, a title cannot be told from a basket of one item. It can be suspected."""
    (line, first), *rest = grid.head
    if not rest or _filled(first) > 1 or first[0] in later or grid.delimiter == SPACE:
        return
    if first[0].startswith("#") or (rest[0][0] > line + 1 and " " in first[0]):
        warn(
            f"{first[0]!r} at the top of {grid.title} was taken as a basket. If it is a title, "
            "pass `skip_rows`."
        )
