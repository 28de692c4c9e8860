"""The one place that decides whether a run reads only the rows from its watermark on."""

from dataclasses import dataclass
from datetime import date, timedelta

from imsc_sql.engines import Engine
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError, warn
from imsc_sql.periods import Period
from imsc_sql.settings import Settings
from imsc_sql.store.model import Model


@dataclass(frozen=True)
class Watermark:
    """What the macros of delta/watermark.sql take."""

    type: str
    last: str | None
    """Where the last run stopped. None if this run has to read every row."""
    lookback: Period | None


def may_resume(engine: Engine, model: Model, settings: Settings, source: str | None) -> bool:
    """Whether the rows behind the last watermark are those that the model has read already.

    `source` is the text that names it. Under another search path, that may be another table.
    """
    old = model.holdings
    return (
        old.mark is not None
        and old.origin is not None
        and old.origin.text == source
        and not old.has_loose_baskets
        and settings.reads_as(model.settings)
        and old.search_path == engine.search_path()
    )


def watermark_of(settings: Settings, mark_type: str, last: str | None) -> Watermark:
    if settings.lookback is None:
        return Watermark(mark_type, last, None)
    lookback, kind = Period.parse(settings.lookback), Kind.of(mark_type)
    subject = f"The watermark {settings.watermark!r} has the type {mark_type}, so"
    if kind is not Kind.TIME and not kind.is_number:
        raise ImscError(
            f"{subject} it cannot have a lookback. Cast it to a time or a number in a SELECT as "
            "source, or switch lookback off."
        )
    if bool(lookback.unit) != (kind is Kind.TIME):
        fix = "a bare number, such as 1000" if lookback.unit else "a unit, such as '1 hour'"
        raise ImscError(f"{subject} lookback needs {fix}, not {settings.lookback!r}.")
    return Watermark(mark_type, last, lookback)


def note_future(settings: Settings, mark_type: str | None, mark: str | None) -> None:
    """One mistyped year would hide every later row. A day's grace allows for time zones."""
    if mark is None or Kind.of(mark_type or "") is not Kind.TIME:
        return
    day, tomorrow = mark.partition(" ")[0], str(date.today() + timedelta(days=1))
    if (len(day), day) > (len(tomorrow), tomorrow) and not mark.startswith("-"):
        warn(
            f"The watermark {settings.watermark!r} has reached {mark}, which is in the future, so "
            "rows that arrive until then are missed. Correct that row, then rebuild the model."
        )
