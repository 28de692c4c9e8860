"""Settings that can only be judged once the types of a model's items and times are known."""

import re

from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError
from imsc_sql.periods import Period
from imsc_sql.settings import Settings
from imsc_sql.sources.intake import Intake
from imsc_sql.sources.source import Kind
from imsc_sql.store.model import Model


def check_settings(engine: Engine, model: Model, settings: Settings, intake: Intake | None) -> None:
    holdings = intake.holdings if intake else model.holdings
    if (settings.exclude, holdings.item_type) != (model.settings.exclude, model.holdings.item_type):
        _check_exclusions(engine, settings, holdings.item_type)
    if settings.has_dates is None:
        return
    holds = (
        f"event_time {settings.event_time!r} holds {'dates' if settings.has_dates else 'numbers'}"
    )
    joins_old_times = intake is not None and intake.merges and not intake.starts_over
    if joins_old_times and model.settings.has_dates not in {None, settings.has_dates}:
        raise ImscError(
            f"{holds}, unlike the times in model {model.name!r}. Convert it, or pass all the data "
            "as `source`."
        )
    if settings.keep_last and bool(Period.parse(settings.keep_last).unit) != settings.has_dates:
        fix = "a unit, such as '90 days'" if settings.has_dates else "a bare number, such as 90"
        hint = "" if settings.has_dates else " For dates like 20240131, pass date_format='%Y%m%d'."
        raise ImscError(f"{holds}, so keep_last needs {fix}, not {settings.keep_last!r}.{hint}")


def _check_exclusions(engine: Engine, settings: Settings, item_type: str) -> None:
    """`exclude` is held as text. Refuse a value that no item of this type could equal."""
    kind = Kind.of(item_type)
    if kind is Kind.TEXT:
        return
    for value in settings.exclude or []:
        # A cast would round 2.5 to an integer.
        is_plausible = kind is not Kind.INTEGER or re.fullmatch(r"[-+]?\d+(\.0*)?", value)
        if not is_plausible or not engine.row("sources/fits", value=value, type=item_type)[0]:
            raise ImscError(
                f"exclude holds {value!r}, but the items have the type {item_type}, which has no "
                "such value. Pass a list of items as they are in the source."
            )
