"""The watermark and event time of a source, as values that sort the way time runs."""

import re
from dataclasses import dataclass

from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError, warn
from imsc_sql.settings import Settings
from imsc_sql.sources.columns import find_column
from imsc_sql.sources.dates import Spelling, find_spelling, is_all_digits
from imsc_sql.sources.source import Source

# Longer numbers are mostly codes of one width, such as 20240131, which sort well as text.
_SORTS_BADLY = re.compile(r"[1-9]\d{0,4}|\d{1,2}[-/. ]\w{1,9}[-/. ]\d{2,4}\b.*")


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
            spelling = find_spelling(engine, source, column, settings, is_watermark=True)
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
    if is_loose or (kind is Kind.INTEGER and is_all_digits(settings.date_format)):
        return Clock(column, find_spelling(engine, source, column, settings, is_watermark=False))
    if kind not in {Kind.TIME, Kind.INTEGER}:
        raise ImscError(
            f"event_time {column.name!r} has the type {column.type}, but must hold dates, "
            "timestamps or whole numbers. Cast it in a SELECT as source."
        )
    return Clock(column)
