"""What the columns of a source mean: as the user named them, as remembered, or as guessed.

A role is guessed only where the columns have one sensible reading.
"""

from dataclasses import replace
from typing import Any

from imsc_sql import printed, vocabulary
from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError, warn
from imsc_sql.settings import Settings
from imsc_sql.sources.categories import categorical_roles, guess_categorical, is_categorical
from imsc_sql.sources.reused_keys import warn_of_reused_keys
from imsc_sql.sources.roles import (
    Roles,
    all_or_none,
    choices,
    chosen_columns,
    describing_names,
    find_column,
    free_columns,
    named_key,
    only,
    repeated_value,
)
from imsc_sql.sources.source import Source

_NAMING = ("basket", "item")
_LEAST_SHARE_OF_ZEROS = 0.3
"""Quantities are told from a table of other numbers by how many of them are zero."""
_MOST_SHARE_OF_STRAYS = 0.02
"""A few words among many flags are errors in one-hot data, and are named when it is read."""
_LARGEST_QUANTITY = 1000


def assign_roles(engine: Engine, source: Source, settings: Settings, is_followed: bool) -> Roles:
    """`is_followed` says that the settings were remembered for this very source."""
    if source.keys is not None:
        keys = [find_column(source, name, "basket") for name in source.keys]
        return Roles("long", keys, source.columns[-1:])
    if source.is_bare:
        if settings.layout == "categorical" and "layout" in settings.passed and not source.is_void:
            raise ImscError(f"The categorical layout needs columns, and {source.title} has none.")
        return Roles("basket", source.columns[:-1], source.columns[-1:])
    has_answers = is_categorical(source, settings, is_followed)
    was_one_hot = settings.layout == "onehot"
    ignored = tuple(settings.guesses.ignored) if is_followed else ()
    is_first_guess = not settings.basket and not is_followed
    if not is_followed:
        settings = _without_stale_guesses(source, settings)
    if has_answers:
        roles = categorical_roles(engine, source, settings, is_followed)
    else:
        source = _without(source, [name for name in ignored if name not in _named(settings)])
        roles = _of_baskets(engine, source, settings, is_followed, was_one_hot)
    if is_first_guess and roles.layout == "long":
        warn_of_reused_keys(engine, _without(source, [roles.items[0].name]), roles.keys[0])
    return _with_sound_key(engine, source, settings, replace(roles, ignored=ignored))


def _of_baskets(
    engine: Engine, source: Source, settings: Settings, is_followed: bool, was_one_hot: bool
) -> Roles:
    """The roles in any other layout than the categorical, unless that turns out to fit best."""
    _require(source, settings, [argument for argument in _NAMING if argument in settings.passed])

    keys = all_or_none(source, _names(settings, "basket"))
    item = source.column(settings.item) if settings.item else None
    if item in keys:
        raise ImscError(f"basket and item both name {settings.item!r}. {choices(source)}")
    is_known_keyless = is_followed and "basket" in settings.guesses.options
    roles = _complete_roles(engine, source, settings, keys, item, not is_known_keyless)
    if roles and not item and _is_implausible(engine, source, settings, roles):
        roles = None
    if not is_followed or not {"item", "separator"}.isdisjoint(settings.passed):
        roles = _with_printed_lists(engine, source, settings, roles, keys)
    elif roles and settings.guesses.has_printed_lists:
        roles = replace(roles, layout="basket", has_printed_lists=True)
    if roles is None and was_one_hot and not source.sample(engine, source.columns[:1]):
        roles = Roles("onehot", [], source.own_columns)

    # Names remembered from another source give way only to a layout that has no use for them.
    was_read_by_name = item or settings.layout == "long" or "item" in settings.guesses.options
    if roles is None or roles.layout == "long" or (is_followed and was_read_by_name):
        _require(source, settings, list(_NAMING))
    if roles is None and not item and "layout" not in settings.passed:
        roles = guess_categorical(engine, source, settings)
    if roles is None:
        raise _ambiguity(source, keys, item)
    return roles


def remember(roles: Roles, settings: Settings) -> Settings:
    """The settings with what was found, which never displaces what the user named."""
    has_item = roles.layout in {"long", "basket"} and len(roles.items) == 1
    found: dict[str, Any] = {
        "basket": [key.name for key in roles.keys] or None,
        "item": roles.items[0].name if has_item else None,
        "layout": roles.layout,
    }
    guessed = [
        name for name in found if name in settings.guesses.options or not getattr(settings, name)
    ]
    values: dict[str, Any] = {name: found[name] for name in guessed}
    return replace(settings, **values).with_guesses(
        options=guessed, ignored=list(roles.ignored), has_printed_lists=roles.has_printed_lists
    )


def _named(settings: Settings) -> list[str]:
    """The columns that have a role already."""
    names = [*(settings.basket or []), settings.item, *(settings.columns or [])]
    return [name for name in names if name] + describing_names(settings)


def _without(source: Source, names: list[str]) -> Source:
    return replace(source, columns=[each for each in source.columns if each.name not in names])


def _names(settings: Settings, argument: str) -> list[str]:
    if argument == "basket":
        return settings.basket or []
    return [settings.item] if settings.item else []


def _require(source: Source, settings: Settings, arguments: list[str]) -> None:
    for argument in arguments:
        for name in _names(settings, argument):
            find_column(source, name, argument)


def _without_stale_guesses(source: Source, settings: Settings) -> Settings:
    """Guessed names carry over to another source only as a pair that it has too."""
    names = [*_names(settings, "basket"), *_names(settings, "item")]
    is_pair = settings.basket and settings.item and "layout" not in settings.passed
    is_overruled = not {*_NAMING, "layout"}.isdisjoint(settings.passed)
    kept = _NAMING if all_or_none(source, names) and (is_pair or not is_overruled) else ()
    stale: dict[str, Any] = {name: None for name in settings.guesses.options if name not in kept}
    return replace(settings, **stale)


def _ambiguity(source: Source, keys: list[Column], item: Column | None) -> ImscError:
    if item:
        wanted = "Pass `basket`, the column or columns that say which basket a row belongs to"
    else:
        wanted = "Pass `item`" if keys else "Pass `basket` and `item`"
    return ImscError(
        f"Cannot tell where the baskets and items are in {source.title}. {choices(source)} "
        f"{wanted}. If each row is a whole basket, pass layout='onehot' (a column for each item), "
        "layout='basket' (an item in each cell), layout='categorical' (a column for each question "
        "or attribute) or `separator` (all items in one cell)."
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
    key = named_key(source, item) if may_guess_key and not keys else None
    roles = _by_names(engine, source, settings, [key] if key else keys, item)
    if key and roles and roles.layout == "onehot" and _is_flag(engine, source, key):
        return Roles("onehot", [], [key, *roles.items])  # An item called 'ticket', say.
    return roles


def _is_flag(engine: Engine, source: Source, column: Column) -> bool:
    amounts = [vocabulary.quantity(cell) for (cell,) in source.sample(engine, [column])]
    return set(amounts) <= {0, 1} and len(amounts) > len(set(amounts))


def _by_names(
    engine: Engine, source: Source, settings: Settings, keys: list[Column], item: Column | None
) -> Roles | None:
    free = free_columns(source, settings, [*keys, item])
    slots = [column for column in free if vocabulary.names_slot(column.name)]
    has_slots = len(slots) > 1
    named = [] if has_slots else [column for column in free if vocabulary.names_item(column.name)]
    is_insisted = "layout" in settings.passed
    layout = None if not is_insisted and (item or (keys and named)) else settings.layout
    layout = None if layout == "categorical" else layout  # It was, for a source unlike this.
    if layout in {"onehot", "basket"} and is_insisted and settings.columns:
        return Roles(layout, keys, chosen_columns(source, settings))
    if layout == "onehot":
        return Roles(layout, keys, free) if free else None
    if item:
        return _around_item(settings, layout, keys, item, only(free))

    lists = [column for column in free if Kind.of(column.type) is Kind.LIST]
    last_left = only(free) if keys or settings.separator else None
    if item := only(lists) or only(named) or last_left:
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


def _is_implausible(engine: Engine, source: Source, settings: Settings, roles: Roles) -> bool:
    """Whether the only column left, taken as the item, is a time, an amount or an answer."""
    item = roles.items[0]
    if roles.layout != "long" or vocabulary.names_item(item.name) or "layout" in settings.passed:
        return False
    if Kind.of(item.type) is Kind.TIME or vocabulary.names_measure(item.name):
        return True
    pairs = [row for row in source.sample(engine, [roles.keys[0], item]) if all(row)]
    keys, items = [key for key, _ in pairs], [item for _, item in pairs]
    if vocabulary.are_dates(items) or vocabulary.are_stock_answers(items):
        return True
    if settings.basket or vocabulary.names_basket(roles.keys[0].name):
        return False
    if set(keys) <= {"0", "1"} and vocabulary.are_mostly(items, {"0", "1"}) and len(pairs) > 2:
        return True
    are_answers = vocabulary.have_few_values([keys, items]) and len(pairs) >= 3 * len(set(pairs))
    return are_answers or vocabulary.are_stock_answers(keys)


def _with_printed_lists(
    engine: Engine, source: Source, settings: Settings, roles: Roles | None, keys: list[Column]
) -> Roles | None:
    """The roles, or better ones if the items turn out to be lists such as {bread,jam}."""
    if settings.layout == "long" and "layout" in settings.passed:
        return roles
    if roles is None:
        item = source.column(settings.item) if settings.item else None
        free = free_columns(source, settings, [*keys])
        named = [column for column in free if vocabulary.names_item(column.name)]
        column = item or only(named) or only(free)
    else:
        column, keys = None if roles.layout == "onehot" else only(roles.items), roles.keys
    if column is None or Kind.of(column.type) is not Kind.TEXT:
        return roles
    were_lists = settings.guesses.has_printed_lists and column.name == settings.item
    is_printed = printed.are_lists(source.cells(engine, column), settings.separator, were_lists)
    return Roles("basket", keys, [column], has_printed_lists=True) if is_printed else roles


def _with_sound_key(engine: Engine, source: Source, settings: Settings, roles: Roles) -> Roles:
    """Where a row is a whole basket, a guessed key that repeats may be no key at all."""
    is_known = bool(settings.basket and all_or_none(source, settings.basket) == roles.keys)
    is_guessed = not is_known or "basket" in settings.guesses.options
    # With a watermark a run must not read every row.
    is_unasked = not is_guessed or (is_known and settings.watermark)
    if roles.layout == "long" or not roles.keys or is_unasked:
        return roles
    key = roles.keys[0]
    value = repeated_value(engine, source, key)
    if value is None:
        return roles
    problem = f"Several rows of {source.title} have {value!r} in the column {key.name!r}"
    has_slots = roles.layout == "basket" and len(roles.items) > 1
    if is_known or (
        vocabulary.names_id(key.name) and vocabulary.names_basket(key.name) and not has_slots
    ):
        warn(
            f"{problem}, and were merged into one basket. Pass basket={key.name!r} to confirm "
            "that. If each row is a basket, leave that column out of the source."
        )
        return roles
    warn(
        f"{problem}, so it was not taken as a key, and each row is a basket. To merge such rows, "
        f"pass basket={key.name!r}."
    )
    return replace(roles, keys=[], ignored=(*roles.ignored, key.name))
