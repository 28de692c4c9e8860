"""The SQL that takes the items out of a row, for each layout."""

from dataclasses import dataclass

from imsc_sql import vocabulary
from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.engines.kinds import Kind, element_type
from imsc_sql.errors import ImscError, warn
from imsc_sql.settings import Settings
from imsc_sql.sources.layouts import Roles
from imsc_sql.sources.source import Source

_MOST_SPELLINGS = 10_000
_LEAST_SHARE_OF_LISTS = 0.3
"""Product names hold the odd comma. Only when many cells do are they likely to be lists."""


@dataclass(frozen=True)
class Items:
    """What sources/lines.sql needs to know. Its `form` names one of its macros."""

    form: str
    columns: list[Column]
    as_text: bool = False
    separator: str | None = None
    present: tuple[str, ...] = ()
    """The texts that stand for yes in a one-hot cell."""

    @property
    def labels(self) -> list[str]:
        return [vocabulary.label(column.name) for column in self.columns]


def describe_items(engine: Engine, source: Source, roles: Roles, settings: Settings) -> Items:
    if roles.layout == "onehot":
        return Items("one_hot", roles.items, present=_present_texts(engine, source, roles.items))
    if len(roles.items) > 1:
        types = {column.type for column in roles.items}
        as_text = len(types) > 1 or Kind.of(roles.items[0].type) is Kind.LABEL
        return Items("slots", roles.items, as_text)

    (column,) = roles.items
    is_list = Kind.of(column.type) is Kind.LIST
    kind = Kind.of(element_type(column.type))
    if kind in {Kind.LIST, Kind.NESTED}:
        raise ImscError(
            f"The column {column.name!r} of {source.title} has the type {column.type}, but an item "
            "must be a plain value. Pick out the field you mean with a SELECT as source."
        )
    if settings.separator and not is_list and kind.is_text:
        return Items("split", roles.items, separator=settings.separator)
    as_text = kind is Kind.LABEL or (not is_list and is_untyped(engine, source, column))
    return Items("listed" if is_list else "single", roles.items, as_text)


def is_untyped(engine: Engine, source: Source, column: Column) -> bool:
    """Whether a column is better taken as text: pandas calls one with no values a float."""
    kind = Kind.of(column.type)
    if kind is Kind.FLOAT and source.origin is None:
        return not engine.rows("sources/distinct", table=source.table, columns=[column], rows=1)
    return kind is Kind.LABEL


def warn_of_lists(engine: Engine, source: Source, items: Items) -> None:
    """Say so if the cells of the item column look like lists that nobody asked to split."""
    column = items.columns[0]
    if items.form != "single" or not Kind.of(column.type).is_text:
        return
    cells = [cell for (cell,) in source.sample(engine, [column]) if cell]
    for separator in ",;|":
        lists = [cell for cell in cells if separator in cell]
        if len(lists) > _LEAST_SHARE_OF_LISTS * len(cells):
            warn(
                f"The column {column.name!r} holds values such as {lists[0]!r}, and each was taken "
                f"as one item. If they are lists, pass separator={separator!r}."
            )
            return


def _present_texts(engine: Engine, source: Source, columns: list[Column]) -> tuple[str, ...]:
    texts = []
    for column in columns:
        kind = Kind.of(column.type)
        if kind.is_text:
            texts.append(column)
        elif not kind.is_number and kind is not Kind.BOOLEAN:
            raise _not_one_hot(source, f"its column {column.name!r} has the type {column.type}")
    if not texts:
        return ()
    rows = engine.rows("sources/distinct", table=source.table, columns=texts, rows=_MOST_SPELLINGS)
    amounts = {cell: vocabulary.quantity(cell) for (cell,) in rows}
    for cell, amount in amounts.items():
        if amount is None:
            raise _not_one_hot(source, f"it holds {cell!r}")
    if len(rows) == _MOST_SPELLINGS:
        raise _not_one_hot(source, f"it holds {_MOST_SPELLINGS:,} or more different values")
    return tuple(sorted(cell for cell, amount in amounts.items() if amount and amount > 0))


def _not_one_hot(source: Source, reason: str) -> ImscError:
    return ImscError(
        f"Cannot read {source.title} as one-hot, because {reason}. Every cell must be 0 or 1, true "
        "or false, or a quantity. Name a key column with `basket`, or pass another `layout`."
    )
