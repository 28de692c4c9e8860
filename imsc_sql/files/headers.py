"""Tells a table with a header from lines that are each a basket, and finds where either starts."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import chain

from imsc_sql import vocabulary
from imsc_sql.errors import ImscError, listing, warn
from imsc_sql.files.grids import SPACE, Grid
from imsc_sql.files.margins import Rows, Verdict, column_of, judge_totals, judge_units
from imsc_sql.settings import Settings
from imsc_sql.vocabulary import (
    are_amounts,
    are_figures,
    folded,
    has_digit,
    header_of,
    is_number,
)

_MOST_TITLE_ROWS = 20
_MOST_TITLE_LINES = 5
"""Above baskets, where a longer run of lines is more likely data."""

_LEAST_ANSWERS = 10
"""Fewer rows with gaps could as well be baskets."""


Cells = tuple[str, ...]


@dataclass(frozen=True)
class Shape:
    names: list[str] | None = None
    """The columns of a table. None when each line is a basket."""
    skip: int = 0
    """The lines that come before the data, the header included."""
    title: str | None = None
    """The first of the lines above the header, if there are any."""
    skipped: tuple[Cells, ...] = ()
    """Rows of units or totals, which are left out wherever they stand."""
    doubtful: tuple[Cells, ...] = ()
    """Rows that may be such, and are kept."""
    is_empty: bool = False
    has_row_numbers: bool = False
    """Each line is a basket, after its number."""


class UnclearShapeError(ImscError):
    """The file is too small or too even to tell. The other files of a glob may."""


def find_shape(grid: Grid, settings: Settings) -> Shape:
    if grid.has_spmf_marks:
        return Shape(skip=grid.skip)
    rows = [cells for _, cells in grid.head]
    names = _wanted_names(settings) - set(map(folded, grid.path.partitions))
    # Columns that were named column1, column2 and so on have no header to be found in.
    are_numbered = bool(names) and all(re.fullmatch(r"column\d+", name) for name in names)
    layout = None if "layout" in settings.guesses.options else settings.layout
    place = _row_naming(rows, names)
    if settings.header is False and ("header" in settings.passed or place is None):
        if layout == "onehot":
            raise ImscError(f"One-hot data needs a header to name the items: see {grid.title}.")
        is_table = (
            are_numbered or layout in {"long", "categorical"} or (not layout and _is_pairs(rows))
        )
        return _numbered_columns(grid) if is_table else Shape(skip=grid.skip)

    if place is None:
        place = _row_of_questions(rows, settings)
    if place is None:
        place = _row_with_roles(rows)
    if place is None:
        place = _row_above_figures(grid)
    if not place and (shape := _under_one_name(grid)):
        return shape
    if place is not None:
        return _table(grid, place)
    asked = {name for name in ("basket", "item", "layout") if name in settings.passed}
    if not settings.header:
        if are_numbered or ("layout" in asked and layout == "long" and _is_keyed(rows)):
            return _numbered_columns(grid)
        if "layout" in asked and layout == "categorical" and _starts_with_answers(rows):
            return _numbered_columns(grid)
        if "layout" in asked and layout == "basket":
            _warn_of_title(grid)
            return Shape(skip=grid.skip)
        if not asked and not (settings.layout == "onehot" and are_amounts(chain(*rows[1:]))):
            return _by_values(grid, rows, settings)
    return _table(grid, _first_full_row(rows))


def shape_like(grid: Grid, known: Mapping[frozenset[str], Shape]) -> Shape | None:
    """The shape of a file that starts with the header of a known one."""
    like = known.get(header_of(grid.head[0][1]))
    return _table(grid, 0, like.skipped) if like else None


def _wanted_names(settings: Settings) -> set[str]:
    names = [*(settings.basket or []), settings.item]
    if {"basket", "item"} <= set(settings.guesses.options):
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


def _row_of_questions(rows: Rows, settings: Settings) -> int | None:
    """The header of a categorical table, by the columns that were named or found before."""
    known = settings.guesses.columns if settings.layout == "categorical" else []
    names = set(map(folded, settings.columns or known))
    place = _row_naming(rows, names)
    if place is None or len(names.intersection(map(folded, rows[place]))) <= len(names) / 2:
        return None
    return place


def _starts_with_answers(rows: Rows) -> bool:
    """Whether the first row is like the rest, where a header's names would not come again."""
    recurring = sum(cell in column_of(rows[1:], at) for at, cell in enumerate(rows[0]))
    return recurring > len(rows[0]) / 2


def _under_one_name(grid: Grid) -> Shape | None:
    """Lines of baskets under a header such as 'items', or ',itemList' if they are numbered."""
    (line, header), *rest = grid.head
    rows = [cells for _, cells in rest]
    *before, name = _cells(header)
    if before not in ([], [""]) or not vocabulary.names_item_list(name) or not rows:
        return None
    is_apart = rest[0][0] > line + 1 and not vocabulary.names_item(name)  # As a title stands.
    if is_apart or max(map(_filled, rows)) <= _filled(header) or any(name in row for row in rows):
        return None
    if (before and not all(row[0].isdigit() for row in rows)) or _heads_answers(rows[0], rows[1:]):
        return None
    if not before and _is_keyed(rows) and not are_figures(filter(None, chain(*rows))):
        return None
    return Shape(skip=line, has_row_numbers=bool(before))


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
        and not are_figures([cell for row in rows for cell in row if cell])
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


def _row_above_figures(grid: Grid) -> int | None:
    """A row of words that stands above one-hot cells, or above a column of numbers or dates."""
    lines, rows = [line for line, _ in grid.head], [cells for _, cells in grid.head]
    first = _first_full_row(rows)
    if judge_totals([], rows[-1], rows[first + 1 : -1]) is not Verdict.DATA:
        rows = rows[:-1]
    for place in range(first, min(len(rows) - 1, _MOST_TITLE_ROWS)):
        header, body = rows[place], rows[place + 1 :]
        # A title may be as wide as its table or wider, if it holds the delimiter.
        is_apart = lines[place] > lines[place - 1] + 1 or _filled(rows[place - 1]) != _filled(
            header
        )
        if place > first and not (is_apart and len(body) > max(1, place - first)):
            continue
        if judge_units(header, body[0], body[1:]) is Verdict.NOT_DATA:
            body = body[1:]
        if _heads_figures(header, body):
            return place
    return None


def _heads_figures(header: list[str], body: Rows) -> bool:
    if sum(len(row) == len(header) for row in body) < 0.9 * len(body):
        return False
    if not set(filter(None, header)).isdisjoint(cell for row in body for cell in row):
        return False
    tails = [cell for row in body for cell in row[1:]]
    if any(tails) and are_amounts(tails) and not are_amounts(header[1:]):
        return True
    for at, name in enumerate(header):
        cells = column_of(body, at)
        if name and not has_digit(name) and len(cells) > len(body) / 2 and are_figures(cells):
            return True
    return False


def _table(grid: Grid, place: int, known_skipped: Collection[Cells] = ()) -> Shape:
    line, header = grid.head[place]
    names = vocabulary.distinct(
        [name or f"Unnamed: {at}" for at, name in enumerate(header[: _filled(header)])]
    )
    title = " ".join(filter(None, grid.head[0][1])) if place else None
    rows = [cells for _, cells in grid.head[place + 1 :]]
    verdicts = _judge_ends(grid, header, rows, known_skipped) if rows else {}
    skipped = tuple(row for row, verdict in verdicts.items() if verdict is Verdict.NOT_DATA)
    doubtful = tuple(row for row, verdict in verdicts.items() if verdict is Verdict.DOUBTFUL)
    is_empty = all(row == header or _cells(row) in skipped for row in rows)
    return Shape(names, line, title, skipped, doubtful, is_empty)


def _judge_ends(
    grid: Grid, header: list[str], rows: Rows, known_skipped: Collection[Cells]
) -> dict[Cells, Verdict]:
    """Whether the first row under the header holds units, and the file's last row totals."""
    if header in rows[1:]:
        rows = rows[: rows.index(header, 1)]  # Joined files repeat their units too.
    first, last = rows[0], grid.last_row()
    inner = [row for row in rows if row not in (first, last)]
    totals = judge_totals(header, last, inner) if last else Verdict.DATA
    body = rows[1:] if totals is Verdict.DATA else [row for row in rows[1:] if row != last]
    is_known = _cells(first) in known_skipped
    verdicts = {_cells(first): Verdict.NOT_DATA if is_known else judge_units(header, first, body)}
    if totals is not Verdict.DATA:
        verdicts[_cells(last)] = totals
    return verdicts


def _cells(row: list[str]) -> Cells:
    return tuple(row[: _filled(row)])


def _numbered_columns(grid: Grid) -> Shape:
    width = max(_filled(cells) for _, cells in grid.rows())
    return Shape([f"column{number}" for number in range(1, width + 1)], grid.skip)


def _is_keyed(rows: Rows) -> bool:
    return are_figures([row[0] for row in rows])


def _is_pairs(rows: Rows) -> bool:
    """Rows of a number and a word can only be (basket, item)."""
    return all(_filled(row) <= 2 and is_number(row[0]) for row in rows) and any(
        row[1] and not is_number(row[1]) for row in rows if len(row) > 1
    )


def _by_values(grid: Grid, rows: Rows, settings: Settings) -> Shape:
    """The shape of a file that shows no header."""
    if _is_pairs(rows):
        return _numbered_columns(grid)
    place = _first_full_row(rows)
    if settings.layout != "basket" and _heads_answers(rows[place], rows[place + 1 :]):
        return _table(grid, place)
    others = [cell for row in rows for cell in row[1:] if cell]
    if _is_keyed(rows) and sum(map(has_digit, others)) < len(others) / 2 and len(rows) > 1:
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
        _warn_of_title(grid)
        if len(rows) >= _LEAST_ANSWERS and len(widths) == 1 and _repeat_within(rows):
            warn(
                f"Each line of {grid.title} was taken as a basket, though most hold a value twice. "
                "If its columns are attributes, pass layout='categorical'."
            )
        return Shape(skip=grid.skip)
    raise UnclearShapeError(
        f"Cannot tell whether the first line of {grid.title} is a header or a basket: "
        f"{listing(rows[0], 10)}. Name its columns with `basket` and `item`; or pass "
        "layout='basket' if each line is a basket, layout='categorical' for a table of answers, or "
        "header=False with layout='long'. If it is a title, pass `skip_rows`."
    )


def _heads_answers(header: list[str], body: Rows) -> bool:
    """Names above columns of few values. In padded baskets, items wander between the columns."""
    header = list(_cells(header))
    width = len(header)
    if width < 2 or not all(header[1:]) or len(set(header)) < width or not body:
        return False
    if any(len(row) < width or _filled(row) > width for row in body):
        return False
    if len(body) < _LEAST_ANSWERS and any(_filled(row) < width for row in body):
        return False
    columns = [column_of(body, at) for at in range(width)]
    if set(filter(None, body[0])).isdisjoint(chain(*body[1:])):
        return False  # That may be the header, under a title.
    homes = Counter(cell for column in columns for cell in set(column))
    if not homes.keys().isdisjoint(header) or not vocabulary.have_few_values(columns):
        return False
    return sum(count == 1 for count in homes.values()) > len(homes) / 2 or _repeat_within(body)


def _repeat_within(rows: Rows) -> bool:
    """Whether most rows hold a value twice, which baskets seldom do."""
    filled = [[cell for cell in row if cell] for row in rows]
    return sum(len(set(row)) < len(row) for row in filled) > len(rows) / 2


def _warn_of_title(grid: Grid) -> None:
    """Above baskets, a title cannot be told from a basket. It can be suspected."""
    lines, rows = [line for line, _ in grid.head], [cells for _, cells in grid.head]
    gaps = [place for place in range(1, len(rows)) if lines[place] > lines[place - 1] + 1]
    end = gaps[0] if gaps and gaps[0] <= _MOST_TITLE_LINES else 1
    top = [cell for row in rows[:end] for cell in row if cell]
    later = {cell for row in rows[end:] for cell in row}
    if not later or not later.isdisjoint(top) or grid.delimiter == SPACE:
        return
    is_phrase = len(top) == 1 and " " in top[0]
    if top[0].startswith("#") or gaps == [end] or (is_phrase and end in gaps):
        warn(
            f"{grid.delimiter.join(_cells(rows[0]))!r} at the top of {grid.title} was taken as a "
            "basket. If it is a title, pass `skip_rows`."
        )
