"""How the cells of a categorical column become items, and where its bins start.

What is found for a column is remembered, so that a value gives the same item on every run.
"""

import re
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal

from imsc_sql import vocabulary
from imsc_sql.domains import ALL_COLUMNS, AS_VALUES, break_text
from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.engines.kinds import Kind, element_type
from imsc_sql.errors import ImscError, brief, listing, warn
from imsc_sql.options import DEFAULT_BINS
from imsc_sql.settings import Settings
from imsc_sql.sources.roles import (
    find_column,
)
from imsc_sql.sources.source import Source
from imsc_sql.vocabulary import FEW_VALUES, Scale, folded, label

_LEAST_SHARE_OF_NUMBERS = 0.9
_FEW_NUMBERS = 10
_LIKE_A_NUMBER = re.compile(r"[-+(]?[$€£]?\s?(?!0\d)\d[\d.,'\s]*[%$€£)]?")
_PLAIN_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?")
_LEAST_SHARE_SEEN_ONCE = 0.9
_MAKE_NUMBERS = (
    "To make numbers of such text, strip currency signs and thousands separators until it reads "
    "like 10400.5, as with str.replace('[$,]', '', regex=True).astype(float) in pandas or "
    "replace() in a SELECT"
)

Reading = str | list[str]
"""'values', 'flag' (the bare name when true), or the breaks between bins."""


@dataclass(frozen=True)
class Category:
    """What sources/categories.sql needs to know of a column."""

    column: Column
    name: str
    """As items spell it."""
    reading: Reading
    separator: str | None = None

    @property
    def has_several(self) -> bool:
        """Whether a cell may hold several answers."""
        return bool(self.separator) or Kind.of(self.column.type) is Kind.LIST

    @property
    def bins(self) -> list[str]:
        lows, highs = ["-inf", *self.reading], [*self.reading, "inf"]
        return [f"{self.name}=[{low},{high})" for low, high in zip(lows, highs, strict=True)]


@dataclass(frozen=True)
class _Profile:
    """Of the cells of a text column."""

    cells: int
    flags: int
    numbers: int
    different_numbers: int
    stray: str | None
    """One that is not a number."""

    @property
    def scale(self) -> Scale:
        if self.flags == self.cells:
            return "flag"
        # Answers such as 1, 2 and '3+' are categories. A few words among measurements are not.
        are_measures = self.different_numbers > min(FEW_VALUES, max(_FEW_NUMBERS, self.numbers / 2))
        least = _LEAST_SHARE_OF_NUMBERS if are_measures else 1
        return "numbers" if self.numbers >= least * self.cells else "values"


def read_categories(
    engine: Engine, source: Source, columns: list[Column], settings: Settings, is_followed: bool
) -> tuple[list[Category], Settings]:
    """Also gives the settings, with what was found."""
    bins = _bins_by_column(source, columns, settings)
    readings = dict(settings.guesses.readings)
    # An increment may spell a name in another case, and must still give the same items.
    spellings = {source.column(name): name for name in readings}
    names = {
        column: column.name if column.name in readings else spellings.get(column, column.name)
        for column in columns
    }
    new = [column for column in columns if names[column] not in readings]
    samples = source.cells_by_column(
        engine, [each for each in new if not Kind.of(each.type).is_number]
    )
    categories, varied = [], []
    for column, name in names.items():
        known, asked, cells = readings.get(name), bins.get(column), samples.get(column, [])
        _require_answers(source, column, is_binned=(known or asked or AS_VALUES) != AS_VALUES)
        reading = known or _reading(engine, source, column, cells, asked, settings)
        if isinstance(known, list) and not is_followed and not Kind.of(column.type).is_number:
            _warn_of_stray(source, column, _profile(engine, source, column))
        if reading:
            readings[name] = reading
        is_split = Kind.of(column.type).is_text and reading == AS_VALUES
        separator = settings.separator if is_split else None
        category = Category(column, label(name), reading or AS_VALUES, separator)
        categories.append(category)
        if reading == AS_VALUES and not asked and _is_too_varied(source, category, cells, settings):
            varied.append(category.name)
    if varied and not settings.columns:
        warn(
            f"Nearly all values differ in {listing(varied)} of {source.title}, as times, names and "
            "free text do, and each is an item. Name the columns to mine in `columns`."
        )
    _warn_of_excluded_columns(categories, settings)
    found = [column.name for column in columns]
    return categories, settings.with_guesses(readings=readings, columns=found)


def warn_of_renaming(old: Settings, new: Settings) -> None:
    """For an increment, which leaves the stored items under the names that they have."""
    known = set(map(folded, [*old.guesses.columns, *old.guesses.readings]))
    present = set(map(folded, new.guesses.columns))
    gone = [label(name) for name in old.guesses.columns if folded(name) not in present]
    added = [label(name) for name in new.guesses.columns if folded(name) not in known]
    if gone and added:
        warn(
            f"The increment lacks {listing(gone, 5)} and has {listing(added, 5)}, which the model "
            "had not. If a column was renamed, its answers now count under two names: give it one, "
            "and pass all the data as `source`."
        )


def _bins_by_column(
    source: Source, columns: list[Column], settings: Settings
) -> dict[Column | None, int | Reading]:
    named = {name: bins for name, bins in (settings.bins or {}).items() if name != ALL_COLUMNS}
    for name in named if "bins" in settings.passed else ():
        if find_column(source, name, "bins") not in columns:
            raise ImscError(
                f"bins names {name!r}, which gives no items. Add it to `columns`, or name one of "
                f"{listing(column.name for column in columns)}."
            )
    return {source.column(name): bins for name, bins in named.items()}


def _require_answers(source: Source, column: Column, is_binned: bool) -> None:
    has = f"The column {column.name!r} of {source.title} has the type {column.type}"
    if Kind.of(element_type(column.type)) in {Kind.LIST, Kind.NESTED}:
        raise ImscError(
            f"{has}, but an answer must be a plain value or a list of them. Name the other columns "
            "in `columns`."
        )
    if is_binned and Kind.of(column.type) is Kind.LIST:
        raise ImscError(
            f"{has}, and lists have no bins. Take it out of `bins`; if the model has read it as "
            "single values, rebuild from all the data."
        )


def _reading(
    engine: Engine,
    source: Source,
    column: Column,
    cells: list[str],
    asked: int | Reading | None,
    settings: Settings,
) -> Reading | None:
    """Of a new column, with a sample of its cells. None while it has no values to judge by."""
    if asked == AS_VALUES:
        return AS_VALUES
    wanted = asked or _default_bins(settings)
    scale = "numbers" if asked else _declared_scale(source, column, cells)
    if scale is None or (scale == "numbers" and not Kind.of(column.type).is_number):
        profile = _profile(engine, source, column, None if scale else settings.separator)
        if not profile.cells:
            return None
        # Where columns have types, numbers are text by choice unless a word among them forced it.
        is_code = not source.is_text and vocabulary.has_digit(profile.stray or "0")
        scale = scale or ("values" if is_code else profile.scale)
        if scale == "numbers" and wanted != AS_VALUES:
            if not profile.numbers:
                raise ImscError(
                    f"The column {column.name!r} of {source.title} holds {profile.stray!r} and no "
                    f"plain numbers, so it has no bins. {_MAKE_NUMBERS}. Or take it out of `bins`."
                )
            _warn_of_stray(source, column, profile)
    if scale != "numbers":
        return scale
    return _breaks(engine, source, column, wanted) if isinstance(wanted, int) else wanted


def _default_bins(settings: Settings) -> int | Reading:
    return (settings.bins or {}).get(ALL_COLUMNS, DEFAULT_BINS)


def _scale_in_header(source: Source, column: Column) -> Scale | None:
    parts = source.files.parts if source.files else []
    return next((part.scales[column.name] for part in parts if column.name in part.scales), None)


def _declared_scale(source: Source, column: Column, cells: list[str]) -> Scale | None:
    """By its type, its file's header or a sample. None if only all its cells can tell."""
    if scale := _scale_in_header(source, column):
        return scale
    kind = Kind.of(column.type)
    if kind is Kind.TEXT and (
        source.is_text or sum(map(vocabulary.is_number, cells)) > len(cells) / 2
    ):
        return None
    return "flag" if kind is Kind.BOOLEAN else "numbers" if kind.is_number else "values"


def _profile(
    engine: Engine, source: Source, column: Column, separator: str | None = None
) -> _Profile:
    row = engine.row("sources/profile", table=source.table, column=column, separator=separator)
    return _Profile(*row)


def _warn_of_stray(source: Source, column: Column, profile: _Profile) -> None:
    if profile.stray is None:
        return
    fix = f"If it means a missing value, {_to_make_null(source)}"
    warn(
        f"The column {column.name!r} of {source.title} holds {profile.stray!r}, which is not "
        "plainly a number. It is in no bin, but an item of its own. "
        f"{_MAKE_NUMBERS if _LIKE_A_NUMBER.fullmatch(profile.stray) else fix}."
    )


def _to_make_null(source: Source) -> str:
    if source.is_text:
        return "name it in `null_values`"
    return "make it NULL, as with replace(word, None) in pandas or nullif() in a SELECT"


def _is_too_varied(
    source: Source, category: Category, cells: list[str], settings: Settings
) -> bool:
    """Whether few values of a sample come twice. Where a cause of that shows, it warns instead."""
    kind, holder = Kind.of(category.column.type), f"The column {category.name!r} of {source.title}"
    if kind is Kind.LIST or _scale_in_header(source, category.column):
        return False
    if category.separator:
        cells = [part.strip() for cell in cells for part in cell.split(category.separator)]
    elif kind.is_text and (found := _several_answers(cells)):
        warn(
            f"{holder} holds values such as {brief(found[0])}, and each was taken as one answer. "
            f"If they are several, pass separator={found[1]!r}."
        )
        return False
    if kind is Kind.TEXT and _default_bins(settings) != AS_VALUES and _are_measures(cells):
        odd = next((cell for cell in cells if not _PLAIN_NUMBER.fullmatch(cell)), None)
        fix = f"{_MAKE_NUMBERS}; for a word that means a missing one, {_to_make_null(source)}"
        warn(
            f"{holder} holds text such as {odd or cells[0]!r}, so it has no bins and each value is "
            f"an item. {fix if odd else 'For bins, name it in `bins`'}. If they are codes, pass "
            f"bins={{{category.name!r}: 'values'}}."
        )
        return False
    tally = Counter(cells)
    once = sum(count == 1 for count in tally.values())
    # Free text also has a few stock answers, such as 'no', which may fill most of its cells.
    return once > max(FEW_VALUES, _LEAST_SHARE_SEEN_ONCE * len(tally), len(cells) / 4)


def _several_answers(cells: list[str]) -> tuple[str, str] | None:
    """A cell and its separator, if cells are mostly made of answers that also stand alone."""
    values = dict.fromkeys(cells)
    for mark in ";|,":
        joined = [cell for cell in values if mark in cell]
        lists = [
            cell for cell in joined if all(each.strip() in values for each in cell.split(mark))
        ]
        if len(lists) > len(joined) / 2:
            return lists[0], mark
    return None


def _are_measures(cells: list[str]) -> bool:
    """Such as 1,234.5 or $12, which would each be an item, and none of them frequent."""
    figures = {cell for cell in cells if _LIKE_A_NUMBER.fullmatch(cell)}
    is_varied = len(figures) > min(FEW_VALUES, max(2, len(cells) / 2))
    return is_varied and not vocabulary.are_dates(cells)


def _warn_of_excluded_columns(categories: list[Category], settings: Settings) -> None:
    excluded = (settings.exclude or []) if "exclude" in settings.passed else []
    if names := [
        each.name for each in categories if each.name in excluded and each.reading != "flag"
    ]:
        warn(
            f"exclude takes items, which read column=value, so it does not leave out "
            f"{listing(names)}. To leave out a column, name the others in `columns`."
        )


def _breaks(engine: Engine, source: Source, column: Column, bins: int) -> list[str] | None:
    """The lowest value of each bin but the first. Ties may leave fewer bins."""
    rows = engine.rows("sources/breaks", table=source.table, column=column, bins=bins, Kind=Kind)
    if not rows:
        return None
    (lowest, _), *others = sorted(rows)
    breaks = [number for number, is_break in others if is_break] or [lowest]
    return [break_text(Decimal(str(number))) for number in breaks]
