"""The roles that the columns of a source can have, and which columns are fit for them."""

from dataclasses import dataclass

from imsc_sql import vocabulary
from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.errors import ImscError, listing
from imsc_sql.settings import Settings
from imsc_sql.sources.source import Source


@dataclass(frozen=True)
class Roles:
    layout: str
    keys: list[Column]
    """Empty when each row is a basket of its own."""
    items: list[Column]
    """One column, or those of a one-hot or categorical table, or the slots of a wide one."""
    has_printed_lists: bool = False
    ignored: tuple[str, ...] = ()
    """Columns that were guessed to be the key, and repeat."""


def find_column(source: Source, name: str, argument: str) -> Column:
    if column := source.column(name):
        return column
    raise ImscError(
        f"There is no column {name!r} for `{argument}` in {source.title}. {choices(source)}"
    )


def choices(source: Source) -> str:
    return f"Its columns are {listing(column.name for column in source.columns)}."


def all_or_none(source: Source, names: list[str]) -> list[Column]:
    columns = [column for name in names if (column := source.column(name))]
    return columns if len(columns) == len(names) else []


def chosen_columns(source: Source, settings: Settings) -> list[Column]:
    return list(
        dict.fromkeys(find_column(source, name, "columns") for name in settings.columns or [])
    )


def describing_names(settings: Settings) -> list[str]:
    """The columns that say something of a basket, and give no items unless they are named too."""
    watermark = settings.watermark or settings.own_watermark
    names = [watermark, settings.event_time, settings.value, *(settings.dimensions or [])]
    return [name for name in names if name]


def free_columns(source: Source, settings: Settings, taken: list[Column | None]) -> list[Column]:
    """The columns that may give items."""
    taken = [*taken, *map(source.column, describing_names(settings))]
    return [
        column
        for column in _guessable(source)
        if column not in taken and not vocabulary.names_row_number(column.name)
    ]


def _guessable(source: Source) -> list[Column]:
    """A partition column counts only if its name gives it a role that no other column's does."""
    columns = source.own_columns
    for has_role in (vocabulary.names_basket, vocabulary.names_item):
        if not any(has_role(column.name) for column in columns):
            columns += [column for column in source.columns if has_role(column.name)]
    return columns


def named_key(source: Source, item: Column | None) -> Column | None:
    others = [column for column in _guessable(source) if column != item]
    keys = [column for column in others if vocabulary.names_basket(column.name)]
    return only(keys or [column for column in others if column.name.lower() == "id"])


def only(columns: list[Column]) -> Column | None:
    return columns[0] if len(columns) == 1 else None


def repeated_value(engine: Engine, source: Source, column: Column) -> str | None:
    rows = engine.rows("sources/repeated_key", table=source.table, column=column)
    return rows[0][0] if rows else None
