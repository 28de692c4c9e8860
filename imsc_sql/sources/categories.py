"""The categorical layout: when a table has it, how its cells become items, and where bins start.

What is found for a column is remembered, so that a value gives the same item on every run.
"""

import re
from dataclasses import dataclass, replace
from decimal import Decimal

from imsc_sql import vocabulary
from imsc_sql.domains import ALL_COLUMNS, AS_VALUES, break_text
from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError, listing, warn
from imsc_sql.options import DEFAULT_BINS
from imsc_sql.settings import Settings
from imsc_sql.sources.roles import (
    Roles,
    all_or_none,
    choices,
    chosen_columns,
    find_column,
    free_columns,
    named_key,
    only,
    repeated_value,
)
from imsc_sql.sources.source import Source
from imsc_sql.vocabulary import FEW_VALUES, Scale, label

_LEAST_SHARE_OF_NUMBERS = 0.9
_FEW_NUMBERS = 10
_LIKE_A_NUMBER = re.compile(r"[-+(]?[$€£]?\s?(?!0\d)\d[\d.,'\s]*[%$€£)]?")

Reading = str | list[str]
"""'values', 'flag' (the bare name when true), or the breaks between bins."""


@dataclass(frozen=True)
class Category:
    """What sources/categories.sql needs to know of a column."""

    column: Column
    name: str
    """As items spell it."""
    reading: Reading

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


def is_categorical(source: Source, settings: Settings, is_followed: bool) -> bool:
    """A few new rows cannot show the layout, but they have the columns that it was found in."""
    if settings.layout != "categorical":
        return _is_declared(source, settings, is_followed)
    if {"layout", "item"} <= set(settings.passed):
        raise ImscError(
            "The categorical layout has no `item` column. Name the columns of answers in "
            "`columns`, or pass layout='long'."
        )
    if "layout" in settings.passed:
        return True
    names = settings.guesses.columns
    is_alike = sum(source.column(name) is not None for name in names) > len(names) / 2
    is_alike = is_alike or _is_declared(source, settings, is_followed)
    return "item" not in settings.passed and (is_followed or is_alike)


def _is_declared(source: Source, settings: Settings, is_followed: bool) -> bool:
    """An ARFF file is categorical, unless the user or its names say otherwise."""
    if not source.files or not source.files.parts[0].scales:
        return False
    names = [column.name for column in source.columns]
    has_roles = any(map(vocabulary.names_basket, names)) and any(map(vocabulary.names_item, names))
    is_told = is_followed or not {"item", "layout"}.isdisjoint(settings.passed)
    return not is_told and not (has_roles and len(names) == 2)


def categorical_roles(
    engine: Engine, source: Source, settings: Settings, is_followed: bool
) -> Roles:
    keys = all_or_none(source, settings.basket or [])
    if is_followed or "basket" in settings.passed:
        keys = [find_column(source, name, "basket") for name in settings.basket or []]
    chosen = chosen_columns(source, settings)
    if not keys and not (is_followed and "basket" in settings.guesses.options):
        others = free_columns(source, settings, [*chosen, *map(source.column, settings.bins or ())])
        first = [column for column in others[:1] if vocabulary.names_id(column.name)]
        key = named_key(replace(source, columns=others), None) or only(first)
        # 'Session' may as well be an answer, and a row that shares it is still a basket.
        if (
            key
            and key.name not in settings.guesses.columns
            and not repeated_value(engine, source, key)
        ):
            keys = [key]
    if columns := chosen or free_columns(source, settings, [*keys]):
        return Roles("categorical", keys, columns)
    raise ImscError(f"No column of {source.title} is left to give items. {choices(source)}")


def guess_categorical(engine: Engine, source: Source, settings: Settings) -> Roles | None:
    """The reading of a table that has no key or item column, and mostly columns of few values."""
    free = free_columns(source, settings, [*map(source.column, settings.basket or [])])
    kinds = [Kind.of(column.type) for column in free]
    has_roles = any(
        vocabulary.names_basket(column.name) or vocabulary.names_item(column.name)
        for column in free
    )
    if len(free) < 2 or has_roles or {Kind.LIST, Kind.NESTED} & set(kinds):
        return None
    roles = categorical_roles(engine, source, settings, is_followed=False)
    rows = source.sample(engine, [*roles.keys, *roles.items])
    width = len(roles.keys)
    if not rows or (width and len({row[:width] for row in rows}) < len(rows)):
        return None
    columns = [[cell for cell in column if cell] for column in zip(*rows, strict=True)][width:]
    words = [cells for cells in columns if not all(map(vocabulary.is_number, cells))]
    others = [cells for cells in columns if not vocabulary.are_mostly(cells, {"true", "false"})]
    has_notes = len(others) == 1 and others[0] in words and not vocabulary.have_few_values(others)
    bits = sum(vocabulary.are_mostly(cells, {"0", "1"}) for cells in columns)
    if words and (bits >= max(2, len(columns) - 1) or (has_notes and len(columns) > 2)):
        return replace(roles, layout="onehot")  # With a bad cell, which reading it will name.
    return roles if words and vocabulary.have_few_values(columns) else None


def read_categories(
    engine: Engine, source: Source, columns: list[Column], settings: Settings
) -> tuple[list[Category], Settings]:
    """Also gives the settings, with what was found."""
    bins = _bins_by_column(source, columns, settings)
    default = (settings.bins or {}).get(ALL_COLUMNS, DEFAULT_BINS)
    readings = dict(settings.guesses.readings)
    # An increment may spell a name in another case, and must still give the same items.
    names = {source.column(name): name for name in readings}
    categories = []
    for column in columns:
        name = column.name if column.name in readings else names.get(column, column.name)
        reading = _reading(engine, source, column, readings.get(name), bins.get(column), default)
        if reading:
            readings[name] = reading
        categories.append(Category(column, label(name), reading or AS_VALUES))
    found = [column.name for column in columns]
    return categories, settings.with_guesses(readings=readings, columns=found)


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


def _reading(
    engine: Engine,
    source: Source,
    column: Column,
    known: Reading | None,
    asked: int | Reading | None,
    default: int | Reading,
) -> Reading | None:
    """None while the column has no values to judge by."""
    kind = Kind.of(column.type)
    if kind in {Kind.LIST, Kind.NESTED}:
        raise ImscError(
            f"The column {column.name!r} of {source.title} has the type {column.type}, but an "
            "answer must be a plain value. Name the other columns in `columns`."
        )
    if asked == AS_VALUES or known == AS_VALUES:
        return AS_VALUES
    if known == "flag":
        return known
    scale = "numbers" if known or asked else _declared_scale(source, column)
    if scale is None or (scale == "numbers" and not kind.is_number):
        profile = _Profile(*engine.row("sources/profile", table=source.table, column=column))
        if not profile.cells:
            return known
        scale = scale or profile.scale
        if scale == "numbers" and (known or asked or default != AS_VALUES):
            _check_numbers(source, column, profile, is_new=not known)
        elif scale == "values" and default != AS_VALUES:
            _warn_of_unread_numbers(engine, source, column, profile)
    if scale != "numbers":
        return scale
    wanted = known or asked or default
    return _breaks(engine, source, column, wanted) if isinstance(wanted, int) else wanted


def _declared_scale(source: Source, column: Column) -> Scale | None:
    """By its type, or its file's header. None if only its cells can tell."""
    for part in source.files.parts if source.files else []:
        if column.name in part.scales:
            return part.scales[column.name]
    kind = Kind.of(column.type)
    if kind is Kind.TEXT and source.is_text:
        return None
    return "flag" if kind is Kind.BOOLEAN else "numbers" if kind.is_number else "values"


def _check_numbers(source: Source, column: Column, profile: _Profile, is_new: bool) -> None:
    holds = f"The column {column.name!r} of {source.title} holds {profile.stray!r}"
    if is_new and not profile.numbers:
        raise ImscError(f"{holds} and no plain numbers, so it has no bins. Take it out of `bins`.")
    if profile.stray is not None:
        warn(
            f"{holds}, which is not plainly a number. It is in no bin, but an item of its own. If "
            "it means a missing value, name it in `null_values`."
        )


def _warn_of_unread_numbers(
    engine: Engine, source: Source, column: Column, profile: _Profile
) -> None:
    """Measurements such as 1,234.5 or $12 would each be an item, and none of them frequent."""
    cells = source.cells(engine, column)
    figures = {cell for cell in cells if _LIKE_A_NUMBER.fullmatch(cell)}
    is_varied = len(figures) > min(FEW_VALUES, max(2, len(cells) / 2))
    if is_varied and not vocabulary.are_dates(cells):
        warn(
            f"The column {column.name!r} of {source.title} holds {profile.stray!r}, which is not "
            "plainly a number, so it has no bins and each value is an item. For bins, write its "
            "numbers as in 1234.5, name a word for a missing one in `null_values`, and rebuild."
        )


def _breaks(engine: Engine, source: Source, column: Column, bins: int) -> list[str] | None:
    """The lowest value of each bin but the first. Ties may leave fewer bins."""
    rows = engine.rows("sources/breaks", table=source.table, column=column, bins=bins, Kind=Kind)
    if not rows:
        return None
    (lowest, _), *others = sorted(rows)
    breaks = [number for number, is_break in others if is_break] or [lowest]
    return [break_text(Decimal(str(number))) for number in breaks]
