"""What the columns of a source mean: as the user named them, as remembered, or as guessed."""

from dataclasses import replace
from typing import Any

from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.errors import ImscError, listing
from imsc_sql.settings import Settings
from imsc_sql.sources.layouts import Roles, complete_roles
from imsc_sql.sources.source import Source

_NAMING = ("basket", "item")


def find_column(source: Source, name: str, argument: str) -> Column:
    if column := source.column(name):
        return column
    raise ImscError(
        f"There is no column {name!r} for `{argument}` in {source.title}. {_choices(source)}"
    )


def assign_roles(engine: Engine, source: Source, settings: Settings, is_followed: bool) -> Roles:
    """`is_followed` says that the settings were remembered for this very source."""
    if source.is_bare:
        return Roles("basket", source.columns[:-1], source.columns[-1:])
    was_one_hot = settings.layout == "onehot"
    if not is_followed:
        settings = _without_stale_guesses(source, settings)
    _require(source, settings, [argument for argument in _NAMING if argument in settings.passed])

    keys = _all_or_none(source, _names(settings, "basket"))
    item = source.column(settings.item) if settings.item else None
    if item in keys:
        raise ImscError(f"basket and item both name {settings.item!r}. {_choices(source)}")
    is_known_keyless = is_followed and "basket" in settings.guesses.options
    roles = complete_roles(engine, source, settings, keys, item, not is_known_keyless)
    if roles is None and was_one_hot and not source.sample(engine, source.columns[:1]):
        roles = Roles("onehot", [], source.columns)

    # Names remembered from another source give way only to a layout that has no use for them.
    was_read_by_name = item or settings.layout == "long" or "item" in settings.guesses.options
    if roles is None or roles.layout == "long" or (is_followed and was_read_by_name):
        _require(source, settings, list(_NAMING))
    if roles is None:
        raise _ambiguity(source, keys, item)
    return roles


def remember(roles: Roles, settings: Settings) -> Settings:
    """The settings with what was found, which never displaces what the user named."""
    has_item = roles.layout != "onehot" and len(roles.items) == 1
    found: dict[str, Any] = {
        "basket": [key.name for key in roles.keys] or None,
        "item": roles.items[0].name if has_item else None,
        "layout": roles.layout,
    }
    guessed = [
        name for name in found if name in settings.guesses.options or not getattr(settings, name)
    ]
    values: dict[str, Any] = {name: found[name] for name in guessed}
    return replace(settings, **values).with_guesses(options=guessed)


def _names(settings: Settings, argument: str) -> list[str]:
    if argument == "basket":
        return settings.basket or []
    return [settings.item] if settings.item else []


def _require(source: Source, settings: Settings, arguments: list[str]) -> None:
    for argument in arguments:
        for name in _names(settings, argument):
            find_column(source, name, argument)


def _all_or_none(source: Source, names: list[str]) -> list[Column]:
    columns = [column for name in names if (column := source.column(name))]
    return columns if len(columns) == len(names) else []


def _without_stale_guesses(source: Source, settings: Settings) -> Settings:
    """Guessed names carry over to another source only as a pair that it has too."""
    names = [*_names(settings, "basket"), *_names(settings, "item")]
    is_pair = settings.basket and settings.item and "layout" not in settings.passed
    is_overruled = not {*_NAMING, "layout"}.isdisjoint(settings.passed)
    kept = _NAMING if _all_or_none(source, names) and (is_pair or not is_overruled) else ()
    stale: dict[str, Any] = {name: None for name in settings.guesses.options if name not in kept}
    return replace(settings, **stale)


def _choices(source: Source) -> str:
    return f"Its columns are {listing(column.name for column in source.columns)}."


def _ambiguity(source: Source, keys: list[Column], item: Column | None) -> ImscError:
    if item:
        wanted = "Pass `basket`, the column or columns that say which basket a row belongs to"
    else:
        wanted = "Pass `item`" if keys else "Pass `basket` and `item`"
    return ImscError(
        f"Cannot tell where the baskets and items are in {source.title}. {_choices(source)} "
        f"{wanted}. If each row is a whole basket, pass layout='onehot' (a column for each item), "
        "layout='basket' (an item in each cell) or `separator` (all items in one cell)."
    )
