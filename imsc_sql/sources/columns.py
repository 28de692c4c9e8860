"""What the columns of a source mean: as the user named them, or by the one sensible guess."""

from dataclasses import dataclass, replace

from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.errors import ImscError, listing
from imsc_sql.settings import Settings
from imsc_sql.sources import vocabulary
from imsc_sql.sources.source import Kind, Source

_LEAST_SHARE_OF_ZEROS = 0.3
"""Quantities are told from a table of other numbers by how many of them are zero."""


@dataclass(frozen=True)
class Roles:
    layout: str
    keys: list[Column]
    """Empty when each row is a basket of its own."""
    items: list[Column]
    """One column, or those of a one-hot table, or the slots of a wide one."""

    def remembered(self, settings: Settings) -> Settings:
        """The settings with what was found, which never displaces what the user named."""
        has_item = self.layout != "onehot" and len(self.items) == 1
        found = {
            "basket": [key.name for key in self.keys] or None,
            "item": self.items[0].name if has_item else None,
            "layout": self.layout,
        }
        guessed = [name for name in found if name in settings.guessed or not vars(settings)[name]]
        return replace(settings, **{name: found[name] for name in guessed}, guessed=guessed)  # type: ignore[arg-type]


def find_column(source: Source, name: str, argument: str) -> Column:
    if column := _lookup(source, name):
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
    for argument in sorted({"basket", "item"}.intersection(settings.passed)):
        for name in _names(settings, argument):
            find_column(source, name, argument)

    keys = [_lookup(source, name) for name in settings.basket or []]
    item = _lookup(source, settings.item) if settings.item else None
    found_keys = [key for key in keys if key] if all(keys) else []
    if item in found_keys:
        raise ImscError(f"basket and item both name {settings.item!r}. {_choices(source)}")
    may_guess_key = not (is_followed and "basket" in settings.guessed)
    guessed_keys = _named_keys(source, item) if may_guess_key and not found_keys else []
    roles = _read(engine, source, settings, found_keys or guessed_keys, item)
    if (
        roles
        and roles.layout == "onehot"
        and guessed_keys
        and _is_flag(engine, source, *roles.keys)
    ):
        roles = Roles("onehot", [], [*roles.keys, *roles.items])  # An item called 'ticket', say.
    if roles is None and was_one_hot and not source.sample(engine, source.columns[:1]):
        roles = Roles("onehot", [], source.columns)

    # Names remembered from another source give way only to a layout that has no use for them.
    was_read_by_name = item or settings.layout == "long" or "item" in settings.guessed
    if roles is None or roles.layout == "long" or (is_followed and was_read_by_name):
        for argument in ("basket", "item"):
            for name in _names(settings, argument):
                find_column(source, name, argument)
    if roles is None:
        raise _ambiguity(source, found_keys, item)
    return roles


def _names(settings: Settings, argument: str) -> list[str]:
    return settings.basket or [] if argument == "basket" else list(filter(None, [settings.item]))


def _lookup(source: Source, name: str) -> Column | None:
    for spelling in (str, str.casefold, vocabulary.folded):
        matches = [column for column in source.columns if spelling(column.name) == spelling(name)]
        if len(matches) == 1:
            return matches[0]
    return None


def _without_stale_guesses(source: Source, settings: Settings) -> Settings:
    names = [*_names(settings, "basket"), *_names(settings, "item")]
    still_fit = all(_lookup(source, name) for name in names)
    is_overruled = not {"basket", "item", "layout"}.isdisjoint(settings.passed)
    stale = [name for name in settings.guessed if name == "layout" or is_overruled or not still_fit]
    if still_fit and settings.basket and settings.item and "layout" not in settings.passed:
        stale = [name for name in stale if name == "layout"]
    return replace(settings, **dict.fromkeys(stale))  # type: ignore[arg-type]


def _named_keys(source: Source, item: Column | None) -> list[Column]:
    others = [column for column in source.columns if column != item]
    keys = [column for column in others if vocabulary.names_basket(column.name)]
    keys = keys or [column for column in others if column.name.lower() == "id"]
    return keys if len(keys) == 1 else []


def _is_flag(engine: Engine, source: Source, column: Column) -> bool:
    amounts = [vocabulary.quantity(cell) for (cell,) in source.sample(engine, [column])]
    return set(amounts) <= {0, 1} and len(amounts) > len(set(amounts))


def _read(
    engine: Engine, source: Source, settings: Settings, keys: list[Column], item: Column | None
) -> Roles | None:
    timing = [_lookup(source, name) for name in (settings.watermark, settings.event_time) if name]
    free = [
        column
        for column in source.columns
        if column not in [*keys, item, *timing] and not vocabulary.names_row_number(column.name)
    ]
    slots = [column for column in free if vocabulary.names_slot(column.name)]
    has_slots = len(slots) > 1
    named_items = [c for c in free if vocabulary.names_item(c.name) and not has_slots]
    layout = settings.layout
    if "layout" not in settings.passed and (item or (keys and named_items)):
        layout = None
    if layout == "onehot":
        return Roles(layout, keys, free) if free else None

    lists = [column for column in free if Kind.of(column.type) is Kind.LIST]
    item = item or _only(lists) or _only(named_items)
    if item is None and len(free) == 1 and (keys or settings.separator):
        item = free[0]
    if item is not None:
        others = [column for column in free if column != item]
        if not settings.item and item in free:
            others = others if free[-1] == item else []  # In (product, price), price is no key.
        return _around_item(settings, layout, keys, item, others)
    if layout == "basket":
        return Roles(layout, keys, slots if has_slots else free) if free else None
    if not free or lists:
        return None
    pair = Roles("long", free[:1], free[1:]) if len(free) == 2 and not keys else None
    if layout == "long" and "layout" in settings.passed:
        return pair
    return _by_values(engine, source, keys, free) or (pair if layout == "long" else None)


def _only(columns: list[Column]) -> Column | None:
    return columns[0] if len(columns) == 1 else None


def _around_item(
    settings: Settings, layout: str | None, keys: list[Column], item: Column, others: list[Column]
) -> Roles | None:
    kind = Kind.of(item.type)
    is_split = settings.separator and kind in {Kind.TEXT, Kind.LABEL}
    if kind is Kind.LIST or layout == "basket" or (is_split and layout != "long"):
        return Roles("basket", keys, [item])
    if not keys and len(others) == 1:
        keys = others
    return Roles("long", keys, [item]) if keys else None


def _by_values(
    engine: Engine, source: Source, keys: list[Column], free: list[Column]
) -> Roles | None:
    """The reading of columns whose names give nothing away."""
    is_pair = len(free) == 2 and not keys
    rows = source.sample(engine, free)
    amounts = [[vocabulary.quantity(cell) for cell in row] for row in rows]
    are_flags = [Kind.of(column.type) is Kind.BOOLEAN for column in free]
    if all(are_flags) or _are_one_hot(amounts, most=1):
        return Roles("onehot", keys, free)
    starts_with_key = not keys and len({row[0] for row in rows}) == len(rows)
    if len(free) > 2 and starts_with_key and _are_one_hot([row[1:] for row in amounts], most=1):
        return Roles("onehot", free[:1], free[1:])
    # Among quantities, a first column that never repeats could as well be a key.
    if _are_one_hot(amounts) and not (starts_with_key and len(rows) > 2):
        return Roles("onehot", keys, free)

    are_slots = all(vocabulary.names_slot(column.name) for column in free)
    are_numbers = [
        Kind.of(column.type).is_number
        or (source.is_text and all(vocabulary.is_number(row[place] or "0") for row in rows))
        for place, column in enumerate(free)
    ]
    if is_pair and not are_numbers[1] and (are_numbers[0] or not are_slots):
        return Roles("long", free[:1], free[1:])
    if are_slots and not any(are_numbers) and (keys or not is_pair):
        return Roles("basket", keys, free)
    return None


def _are_one_hot(rows: list[list[float | None]], most: float = 1000) -> bool:
    cells = [cell for row in rows for cell in row]
    # A stray word among many flags is an error in one-hot data, and is named when they are read.
    amounts = [cell for cell in cells if cell is not None]
    if len(amounts) <= 0.98 * len(cells) or not all(0 <= cell <= most for cell in amounts):
        return False
    has_many_zeros = amounts.count(0) >= _LEAST_SHARE_OF_ZEROS * len(cells)
    return set(amounts) <= {0, 1} or (len(rows[0]) > 2 and has_many_zeros)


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
