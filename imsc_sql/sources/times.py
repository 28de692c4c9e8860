"""The watermark and event time of a source, as values that sort the way time runs.

For a text column it finds out how the times are spelled, and refuses to guess day from month.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime

from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError, warn
from imsc_sql.periods import Period
from imsc_sql.settings import Settings
from imsc_sql.sources.roles import find_column
from imsc_sql.sources.source import Source
from imsc_sql.templates import Table

# Longer numbers are mostly codes of one width, such as 20240131, which sort well as text.
_SORTS_BADLY = re.compile(r"[1-9]\d{0,4}|\d{1,2}[-/. ]\w{1,9}[-/. ]\d{2,4}\b.*")
_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d.*)?")
_NUMBER = re.compile(r"[-+]?\d+(\.\d*)?")
_COMPACT = re.compile(r"(19|20)\d\d[01]\d[0-3]\d")
_DATE_AND_CLOCK = re.compile(r"(.*?)(?:(T|,? )(\d{1,2}:\d\d.*))?", re.DOTALL)
_YEARS = ("%y", "%Y")
_PLAIN_DATES = [
    *(f"%Y{mark}%m{mark}%d" for mark in "-/."),
    "%Y%m%d",
    *(
        f"{weekday}{date}{year}"
        for weekday in ("", "%a, ", "%A, ", "%a ")
        for month in ("%b", "%B")
        for date in (
            f"%d {month} ",
            f"%d-{month}-",
            f"%d/{month}/",
            f"{month} %d, ",
            f"{month} %d ",
        )
        for year in _YEARS
    ),
]
_CLOCKS = ("%H:%M", "%H:%M:%S", "%H:%M:%S.%f", "%I:%M %p", "%I:%M:%S %p", "%H:%M:%S %z")


@dataclass(frozen=True)
class Spelling:
    """Numbers, or dates in any of `formats` or in ISO 8601."""

    formats: tuple[str, ...] = ()
    number_type: str | None = None
    day_first: bool | None = None
    is_blank: bool = False
    """The column has no values to judge by."""


@dataclass(frozen=True)
class Clock:
    column: Column
    spelling: Spelling | None = None
    """How to read it, if it is text."""

    @property
    def is_blank(self) -> bool:
        return self.spelling is not None and self.spelling.is_blank

    @property
    def has_dates(self) -> bool:
        if self.spelling:
            return self.spelling.number_type is None
        return Kind.of(self.column.type) is Kind.TIME


@dataclass(frozen=True)
class Timing:
    mark: Clock | None
    event: Clock | None
    settings: Settings
    """With what was learned of the times."""

    @property
    def columns(self) -> list[Column]:
        return [clock.column for clock in (self.mark, self.event) if clock]


def read_timing(engine: Engine, source: Source, settings: Settings) -> Timing:
    mark = event = None
    if source.is_void:
        return Timing(mark, event, settings)
    if settings.event_time:
        event = _event_clock(engine, source, _column(source, settings, "event_time"), settings)
        settings = _learn(settings, event)
        if not event.is_blank:
            settings = settings.with_guesses(has_dates=event.has_dates)
    if settings.watermark:
        column = _column(source, settings, "watermark")
        mark = Clock(column)
        if event and event.column == column and not event.is_blank:
            mark = event
        elif source.is_text and Kind.of(column.type) is Kind.TEXT:
            spelling = _find_spelling(engine, source, column, settings, is_watermark=True)
            mark = Clock(column, None if spelling.is_blank else spelling)
        elif "watermark" in settings.passed and Kind.of(column.type) is Kind.TEXT:
            _warn_of_text_order(engine, source, column)
        settings = _learn(settings, mark)
    return Timing(mark, event, settings)


def _column(source: Source, settings: Settings, argument: str) -> Column:
    name = getattr(settings, argument)
    if source.is_bare:
        raise ImscError(
            f"{argument} is {name!r}, but {source.title} has only items and no columns. Pass data "
            f"that has this column, or {argument}=None."
        )
    return find_column(source, name, argument)


def _warn_of_text_order(engine: Engine, source: Source, column: Column) -> None:
    cells = [cell for (cell,) in source.sample(engine, [column]) if cell]
    if cells and all(map(_SORTS_BADLY.fullmatch, cells)):
        warn(
            f"The watermark {column.name!r} is text, such as {cells[0]!r}, and is compared as "
            "text: '10' comes before '9', so new rows may be missed. Cast it to a number or a "
            "date in a SELECT as source."
        )


def _learn(settings: Settings, clock: Clock) -> Settings:
    if clock.spelling is None or clock.spelling.day_first is None:
        return settings
    return settings.with_guesses(day_first=clock.spelling.day_first)


def _event_clock(engine: Engine, source: Source, column: Column, settings: Settings) -> Clock:
    kind = Kind.of(column.type)
    # pandas turns whole numbers into floats as soon as one is missing.
    is_loose = kind.is_text or (kind is Kind.FLOAT and source.origin is None)
    if is_loose or (kind is Kind.INTEGER and _is_all_digits(settings.date_format)):
        return Clock(column, _find_spelling(engine, source, column, settings, is_watermark=False))
    if kind not in {Kind.TIME, Kind.INTEGER}:
        raise ImscError(
            f"event_time {column.name!r} has the type {column.type}, but must hold dates, "
            "timestamps or whole numbers. Cast it in a SELECT as source."
        )
    return Clock(column)


def _find_spelling(
    engine: Engine, source: Source, column: Column, settings: Settings, is_watermark: bool
) -> Spelling:
    """A spelling that every value of the column has."""
    values = engine.scratch("sources/distinct", table=source.table, columns=[column], rows=None)
    first = engine.rows("sources/unread", values=values, spelling=None)
    if not first:
        return Spelling(is_blank=True)
    example = first[0][0].strip()
    where = f"the column {column.name!r} of {source.title}"
    has_unit = settings.keep_last and Period.parse(settings.keep_last).unit
    may_be_date = _is_all_digits(settings.date_format) or (has_unit and _COMPACT.fullmatch(example))
    if _NUMBER.fullmatch(example) and (is_watermark or not may_be_date):
        spelling = Spelling(number_type="decimal(38, 9)" if is_watermark else "bigint")
        if unread := engine.rows("sources/unread", values=values, spelling=spelling):
            raise ImscError(
                f"Cannot read {unread[0][0]!r} in {where} as a number, like {example!r}. A "
                "watermark or event_time must hold only dates or only numbers: mend the value, "
                "or choose another column."
            )
        return spelling
    if not engine.reads_files:
        if not _ISO.fullmatch(example):
            raise engine.lacks(
                f"Reading {example!r} as a time", "Convert it in a SELECT as source."
            )
        return Spelling()
    return _date_spelling(engine, values, settings, where)


def _is_all_digits(date_format: str | None) -> bool:
    """Whether dates in this format look like numbers."""
    return bool(re.fullmatch("(%[YymdHMS])+", date_format or ""))


def _date_spelling(engine: Engine, values: Table, settings: Settings, where: str) -> Spelling:
    given = Spelling(day_first=settings.guesses.day_first)
    if settings.date_format:
        _check_format(engine, settings.date_format)
        order = re.findall("%-?([dm])", settings.date_format)
        is_telling = len(order) == 2 and not settings.date_format.startswith("%Y")
        given = Spelling((settings.date_format,), day_first=order[0] == "d" if is_telling else None)
    orders = [True, False] if given.day_first is None else [given.day_first]
    attempts = [_extend(engine, values, replace(given, day_first=order)) for order in orders]
    spellings = [attempt for attempt in attempts if isinstance(attempt, Spelling)]
    if not spellings:
        unread = " or ".join(dict.fromkeys(map(repr, attempts)))
        how = {True: " with the day first", False: " with the month first", None: ""}
        raise ImscError(
            f"Cannot read {unread} in {where} as a time{how[given.day_first]}. Mend it, or pass "
            "date_format, such as '%d/%m/%Y %H:%M'."
        )
    if len(spellings) == 1:
        return spellings[0]
    one, other = spellings
    if one.formats != other.formats and (
        differing := engine.rows("sources/unread", values=values, spelling=one, rival=other)
    ):
        raise ImscError(
            f"Cannot tell the day from the month in {differing[0][0]!r}, in {where}. Pass "
            f"date_format={one.formats[-1]!r} or date_format={other.formats[-1]!r}."
        )
    return replace(one, day_first=None)


def _check_format(engine: Engine, date_format: str) -> None:
    try:
        engine.columns(engine.step("sources/date_format", format=date_format))
    except ImscError as error:
        raise ImscError(
            f"date_format {date_format!r} is not valid. Write it like '%d/%m/%Y %H:%M'. {error}"
        ) from error


def _extend(engine: Engine, values: Table, spelling: Spelling) -> Spelling | str:
    """Add formats until all values are read. Gives the value that none reads, if there is one."""
    while unread := engine.rows("sources/unread", values=values, spelling=spelling):
        value: str = unread[0][0]
        found = _format_of(value.strip(), bool(spelling.day_first))
        if found is None or found in spelling.formats:
            return value
        # Two-digit years go first, as %Y would take 24 for the year 24.
        formats = sorted([*spelling.formats, found], key=lambda format: "%y" not in format)
        spelling = replace(spelling, formats=tuple(formats))
    return spelling


def _format_of(value: str, day_first: bool) -> str | None:
    one, other = ("%d", "%m") if day_first else ("%m", "%d")
    # 24-01-13 is left out: its year could be at either end.
    endings = ["/%y", "/%Y", ".%y", ".%Y", "-%Y"]
    numeric = [f"{one}{ending[0]}{other}{ending}" for ending in endings]
    parts = _DATE_AND_CLOCK.fullmatch(value)
    assert parts is not None
    date = _first_fit(parts[1], [*numeric, *_PLAIN_DATES])
    if date is None or parts[3] is None:
        return date
    clock = _first_fit(parts[3], _CLOCKS)
    return clock and f"{date}{parts[2]}{clock}"


def _first_fit(text: str, formats: Sequence[str]) -> str | None:
    for candidate in formats:
        with suppress(ValueError):
            datetime.strptime(text, candidate)
            return candidate
    return None
