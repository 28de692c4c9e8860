"""Tells a table with a header from lines that are each a basket, and finds where either starts."""

from collections import Counter
from dataclasses import dataclass

from imsc_sql.errors import ImscError, listing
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
    wanted = [*(settings.basket or []), settings.item, settings.watermark, settings.event_time]
    names = {folded(name) for name in wanted if name}
    place = _row_naming(rows, names)
    is_bare = settings.layout == "basket" and "layout" in settings.passed

    if settings.header is False and ("header" in settings.passed or place is None):
        return _headless(grid, rows, settings, names)
    if place is None:
        place = _evident_header(rows)
    if place is None and names and all(map(vocabulary.names_slot, names)):
        return _headless(grid, rows, settings, names)
    has_columns = settings.layout in {"long", "onehot"} or settings.item or settings.basket
    insists = settings.header or (has_columns and not is_bare)
    if place is None and insists and {"header", "layout", "item", "basket"} & {*settings.passed}:
        if settings.layout == "long" and not names and not settings.header and _is_keyed(rows):
            return _headless(grid, rows, settings, names)
        place = _first_full_row(rows)
    if place is not None:
        return _table(grid, place)
    return Shape(skip=grid.skip) if is_bare else _by_values(grid, rows, settings)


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


def _evident_header(rows: Rows) -> int | None:
    for place, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        cells = [cell for cell in row if cell]
        has_roles = any(map(vocabulary.names_basket, cells)) and any(
            map(vocabulary.names_item, cells)
        )
        slots = [cell for cell in cells if vocabulary.names_slot(cell) and cell[:4].isalpha()]
        is_list = place == 0 and len(cells) == 1 and vocabulary.names_item(cells[0])
        if has_roles or is_list or len(slots) >= max(2, len(cells) - 1):
            return place

    place = _first_full_row(rows)
    header, body = rows[place], rows[place + 1 :]
    if not body or place >= _MOST_TITLE_ROWS or max(map(_filled, body)) > len(header):
        return None
    columns = [[row[at] for row in body if at < len(row) and row[at]] for at in range(len(header))]
    are_flags = [all(vocabulary.quantity(cell) is not None for cell in cells) for cells in columns]
    if (
        all(are_flags[1:])
        and len(header) > 1
        and any(vocabulary.quantity(n) is None for n in header[1:])
    ):
        return place
    is_even = sum(len(row) == len(header) for row in body) >= 0.9 * len(body)
    has_named_figures = any(
        name and not _has_digit(name) and len(cells) > len(body) / 2 and all(map(_has_digit, cells))
        for name, cells in zip(header, columns, strict=True)
    )
    recurs = not set(filter(None, header)).isdisjoint(cell for cells in columns for cell in cells)
    return place if is_even and has_named_figures and not recurs else None


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _table(grid: Grid, place: int) -> Shape:
    line, header = grid.head[place]
    names = _distinct(
        [name or f"Unnamed: {at}" for at, name in enumerate(header[: _filled(header)])]
    )
    title = " ".join(filter(None, grid.head[0][1])) if place else None
    return Shape(names, line, title)


def _distinct(names: list[str]) -> list[str]:
    """SQL cannot tell names apart by their letter case."""
    seen: Counter[str] = Counter()
    distinct = []
    for name in names:
        seen[name.lower()] += 1
        distinct.append(name if seen[name.lower()] == 1 else f"{name}_{seen[name.lower()]}")
    return distinct


def _headless(grid: Grid, rows: Rows, settings: Settings, names: set[str]) -> Shape:
    if settings.layout == "onehot" and "layout" in settings.passed:
        raise ImscError(f"One-hot data needs a header to name the items. Add one to {grid.title}.")
    is_long = settings.layout == "long" or (not settings.layout and _is_pairs(rows))
    if not is_long and not (names and all(map(vocabulary.names_slot, names))):
        return Shape(skip=grid.skip)
    return _numbered_columns(grid)


def _numbered_columns(grid: Grid) -> Shape:
    width = max(_filled(cells) for _, cells in grid.rows())
    return Shape([f"column{number}" for number in range(1, width + 1)], grid.skip)


def _is_keyed(rows: Rows) -> bool:
    return all(_has_digit(row[0]) for row in rows)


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
        return Shape(skip=grid.skip)
    raise UnclearShapeError(
        f"Cannot tell whether the first line of {grid.title} is a header or a basket: "
        f"{listing(rows[0], 10)}. Name its columns with `basket` and `item`; or pass "
        "layout='basket' if each line is a basket, or header=False with layout='long'."
    )
