"""The categorical layout: when a table has it, and which columns give its key and its items."""

from dataclasses import replace

from imsc_sql import vocabulary
from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError, warn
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
        if (
            key
            and key.name not in settings.guesses.columns
            and _is_key(engine, source, key, settings)
        ):
            keys = [key]
    if columns := chosen or free_columns(source, settings, [*keys]):
        return Roles("categorical", keys, columns)
    raise ImscError(f"No column of {source.title} is left to give items. {choices(source)}")


def _is_key(engine: Engine, source: Source, column: Column, settings: Settings) -> bool:
    """'Session' may as well be an answer, and a row that shares it is still a basket."""
    value = repeated_value(engine, source, column)
    if value is None:
        return True
    is_first = not settings.guesses.columns
    if is_first and (
        vocabulary.names_id(column.name)
        or not vocabulary.have_few_values([source.cells(engine, column)])
    ):
        warn(
            f"Several rows of {source.title} have {value!r} in the column {column.name!r}, so it "
            "was not taken as a key: each row is a basket, and an increment adds it again. Drop "
            f"the repeats, or pass basket={column.name!r} to merge such rows."
        )
    return False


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


def warn_of_unread_answers(
    engine: Engine, source: Source, roles: Roles, settings: Settings
) -> None:
    """A list column is guessed to hold the items, but may be one question among several."""
    item = roles.items[0]
    is_guessed = roles.layout == "basket" and {"item", "layout"}.isdisjoint(settings.passed)
    if not is_guessed or source.is_bare or Kind.of(item.type) is not Kind.LIST:
        return
    is_named = vocabulary.names_item(item.name) or vocabulary.names_item_list(item.name)
    others = free_columns(source, settings, [*roles.keys, *roles.items])
    if is_named or len(others) < 2 or any(vocabulary.names_basket(key.name) for key in roles.keys):
        return
    if vocabulary.have_few_values(list(source.cells_by_column(engine, others).values())):
        warn(
            f"Only the list column {item.name!r} of {source.title} gives items. If the other "
            f"columns hold answers too, pass layout='categorical'; if not, pass item={item.name!r}."
        )
