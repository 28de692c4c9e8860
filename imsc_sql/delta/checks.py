"""Settings that can only be judged once the types of a model's items and times are known."""

import re

from imsc_sql.delta.arrivals import Arrivals, needs_whole_source
from imsc_sql.engines import Engine
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError
from imsc_sql.periods import Period
from imsc_sql.settings import Settings
from imsc_sql.sources.readings import warn_of_renaming
from imsc_sql.store.model import Model
from imsc_sql.vocabulary import folded

_ENDS_IN_OFFSET = re.compile(r":[\d.]+ ?(Z|UTC|[-+]\d\d(:?\d\d)*)$")


def check_settings(
    engine: Engine, model: Model, settings: Settings, arrivals: Arrivals | None
) -> None:
    if arrivals is None:
        _require_same_reading(model, settings)
    if arrivals is None or (arrivals.merges and not arrivals.starts_over):
        _require_same_categories(model, settings)
        warn_of_renaming(model.settings, settings)
    holdings = arrivals.holdings if arrivals else model.holdings
    if settings.groups and not Kind.of(holdings.item_type).is_text:
        raise needs_whole_source(model, "`groups`, which make the items text")
    if (settings.exclude, holdings.item_type) != (model.settings.exclude, model.holdings.item_type):
        _check_exclusions(engine, settings, holdings.item_type)
    has_dates = settings.guesses.has_dates
    if has_dates is None:
        return
    holds = f"event_time {settings.event_time!r} holds {'dates' if has_dates else 'numbers'}"
    joins_old_times = arrivals is not None and arrivals.merges and not arrivals.starts_over
    if joins_old_times and model.settings.guesses.has_dates not in {None, has_dates}:
        raise ImscError(
            f"{holds}, unlike the times in model {model.name!r}. Convert it, or pass all the data "
            "as `source`."
        )
    if settings.keep_last and bool(Period.parse(settings.keep_last).unit) != has_dates:
        fix = "a unit, such as '90 days'" if has_dates else "a bare number, such as 90"
        hint = "" if has_dates else " For dates like 20240131, pass date_format='%Y%m%d'."
        raise ImscError(f"{holds}, so keep_last needs {fix}, not {settings.keep_last!r}.{hint}")


def _require_same_reading(model: Model, settings: Settings) -> None:
    """With no rows to read, other columns would be remembered and yet change nothing."""
    old = model.settings
    changed = {
        "basket": settings.basket and _names(settings.basket) != _names(old.basket or []),
        "item": settings.item and folded(settings.item) != folded(old.item or ""),
        "separator": settings.separator and settings.separator != old.separator,
        "dimensions": _names(settings.dimensions or []) != _names(old.dimensions or []),
        "value": folded(settings.value or "") != folded(old.value or ""),
    }
    for argument, is_changed in changed.items():
        if is_changed:
            raise needs_whole_source(model, f"another `{argument}`")


def _require_same_categories(model: Model, settings: Settings) -> None:
    """The stored baskets hold items, not the cells that those were made of."""
    old = model.settings
    if not old.guesses.readings.items() <= settings.guesses.readings.items():
        raise needs_whole_source(model, "other `bins`")
    names = set(_names(settings.columns or old.guesses.columns))
    if (
        old.guesses.columns
        and "columns" in settings.passed
        and names != set(_names(old.guesses.columns))
    ):
        raise needs_whole_source(model, "other `columns`")


def _names(columns: list[str]) -> list[str]:
    return [folded(column) for column in columns]


def _check_exclusions(engine: Engine, settings: Settings, item_type: str) -> None:
    """`exclude` is held as text. Refuse a value that no item of this type could equal."""
    kind = Kind.of(item_type)
    if kind is Kind.TEXT:
        return
    for value in settings.exclude or []:
        # A cast would round 2.5 to an integer.
        is_plausible = kind is not Kind.INTEGER or re.fullmatch(r"[-+]?\d+(\.0*)?", value)
        if not is_plausible or not engine.row("delta/types.fits", value=value, type=item_type)[0]:
            raise ImscError(
                f"exclude holds {value!r}, but the items have the type {item_type}, which has no "
                "such value. Pass a list of items as they are in the source."
            )
        if "with time zone" in item_type.lower() and not _ENDS_IN_OFFSET.search(value):
            raise ImscError(
                f"exclude holds {value!r}, whose meaning would change with the session's time "
                "zone. Give it an offset, as in '2026-01-31 10:00:00+00'."
            )
