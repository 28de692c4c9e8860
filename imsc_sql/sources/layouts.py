"""What the columns of a source mean: as the user named them, as remembered, or as guessed.

A role is guessed only where the columns have one sensible reading.
"""

from dataclasses import dataclass, replace
from typing import Any

from imsc_sql import vocabulary
from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError, listing
from imsc_sql.settings import Settings
from imsc_sql.sources.source import Source

_NAMING = ("basket", "item")
_LEAST_SHARE_OF_ZEROS = 0.3
"""Quantities are told from a table of other numbers by how many of them are zero."""
_MOST_SHARE_OF_STRAYS = 0.02
"""A few words among many flags are errors in one-hot data, and are named when it is read."""
_LARGEST_QUANTITY = 1000


@dataclass(frozen=True)
class Roles:
    layout: str
    keys: list[Column]
    """Empty when each row is a basket of its own."""
    items: list[Column]
    """One column, or those of a one-hot table, or the slots of a wide one."""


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
    roles = _complete_roles(engine, source, settings, keys, item, not is_known_keyless)
    if roles is None and was_one_hot and not source.sample(engine, source.columns[:1]):
        roles = Roles("onehot", [], source.own_columns)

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


def _complete_roles(
    engine: Engine,
    source: Source,
    settings: Settings,
    keys: list[Column],
    item: Column | None,
    may_guess_key: bool,
) -> Roles | None:
    """`keys` and `item` are what is known already. None if the rest cannot be told."""
    key = _named_key(source, item) if may_guess_key and not keys else None
    roles = _by_names(engine, source, settings, [key] if key else keys, item)
    if key and roles and roles.layout == "onehot" and _is_flag(engine, source, key):
        return Roles("onehot", [], [key, *roles.items])  # An item called 'ticket', say.
    return roles


def _guessable(source: Source) -> list[Column]:
    """A partition column counts only if its name gives it a role that no other column's does."""
    columns = source.own_columns
    for has_role in (vocabulary.names_basket, vocabulary.names_item):
        if not any(has_role(column.name) for column in columns):
            columns += [column for column in source.columns if has_role(column.name)]
    return columns


def _named_key(source: Source, item: Column | None) -> Column | None:
    others = [column for column in _guessable(source) if column != item]
    keys = [column for column in others if vocabulary.names_basket(column.name)]
    return _only(keys or [column for column in others if column.name.lower() == "id"])


def _only(columns: list[Column]) -> Column | None:
    return columns[0] if len(columns) == 1 else None


def _is_flag(engine: Engine, source: Source, column: Column) -> bool:
    amounts = [vocabulary.quantity(cell) for (cell,) in source.sample(engine, [column])]
    return set(amounts) <= {0, 1} and len(amounts) > len(set(amounts))


def _by_names(
    engine: Engine, source: Source, settings: Settings, keys: list[Column], item: Column | None
) -> Roles | None:
    timing = [
        source.column(name)
        for name in (
            settings.watermark,
            settings.event_time,
            settings.value,
            *(settings.dimensions or []),
        )
        if name
    ]
    free = [
        column
        for column in _guessable(source)
        if column not in [*keys, item, *timing] and not vocabulary.names_row_number(column.name)
    ]
    slots = [column for column in free if vocabulary.names_slot(column.name)]
    has_slots = len(slots) > 1
    named = [] if has_slots else [column for column in free if vocabulary.names_item(column.name)]
    is_insisted = "layout" in settings.passed
    layout = None if not is_insisted and (item or (keys and named)) else settings.layout
    if layout == "onehot":
        return Roles(layout, keys, free) if free else None
    if item:
        return _around_item(settings, layout, keys, item, _only(free))

    lists = [column for column in free if Kind.of(column.type) is Kind.LIST]
    last_left = _only(free) if keys or settings.separator else None
    if item := _only(lists) or _only(named) or last_left:
        # A key stands before its item: in (product, price), price is none.
        return _around_item(settings, layout, keys, item, free[0] if free[1:] == [item] else None)
    if not free or lists:
        return None
    if layout == "basket":
        return Roles(layout, keys, slots if has_slots else free)
    is_pair = layout == "long" and len(free) == 2 and not keys
    pair = Roles("long", free[:1], free[1:]) if is_pair else None
    return pair if is_insisted and layout else _by_values(engine, source, keys, free) or pair


def _around_item(
    settings: Settings, layout: str | None, keys: list[Column], item: Column, other: Column | None
) -> Roles | None:
    """`other` is the only column that could be the key, if there is such a one."""
    kind = Kind.of(item.type)
    is_split = settings.separator and kind.is_text and layout != "long"
    if kind is Kind.LIST or layout == "basket" or is_split:
        return Roles("basket", keys, [item])
    keys = keys or ([other] if other else [])
    return Roles("long", keys, [item]) if keys else None


def _by_values(
    engine: Engine, source: Source, keys: list[Column], free: list[Column]
) -> Roles | None:
    """The reading of columns whose names give nothing away."""
    kinds = [Kind.of(column.type) for column in free]
    if set(kinds) == {Kind.BOOLEAN}:
        return Roles("onehot", keys, free)
    rows = source.sample(engine, free)
    are_numbers = [
        kind.is_number
        or (source.is_text and all(vocabulary.is_number(row[place] or "0") for row in rows))
        for place, kind in enumerate(kinds)
    ]
    is_pair = len(free) == 2 and not keys and not are_numbers[1] and kinds[1] is not Kind.BOOLEAN
    if is_pair and are_numbers[0]:
        return Roles("long", free[:1], free[1:])

    amounts = [[vocabulary.quantity(cell) for cell in row] for row in rows]
    if _are_one_hot(amounts, most=1):
        return Roles("onehot", keys, free)
    starts_with_key = not keys and len({row[0] for row in rows}) == len(rows)
    if len(free) > 2 and starts_with_key and _are_one_hot([row[1:] for row in amounts], most=1):
        return Roles("onehot", free[:1], free[1:])
    # Among quantities, a first column that never repeats could as well be a key.
    if _are_one_hot(amounts, _LARGEST_QUANTITY) and not (starts_with_key and len(rows) > 2):
        return Roles("onehot", keys, free)

    if not all(vocabulary.names_slot(column.name) for column in free):
        return Roles("long", free[:1], free[1:]) if is_pair else None
    return None if is_pair or any(are_numbers) else Roles("basket", keys, free)


def _are_one_hot(rows: list[list[float | None]], most: int) -> bool:
    cells = [cell for row in rows for cell in row]
    amounts = [cell for cell in cells if cell is not None]
    if cells.count(None) >= _MOST_SHARE_OF_STRAYS * len(cells):
        return False
    has_many_zeros = len(rows[0]) > 2 and cells.count(0) >= _LEAST_SHARE_OF_ZEROS * len(cells)
    return set(amounts) <= {0, 1} or (has_many_zeros and 0 <= min(amounts) <= max(amounts) <= most)
