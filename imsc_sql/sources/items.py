"""The SQL that takes the items out of a row, for each layout."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

from imsc_sql import printed, vocabulary
from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.engines.kinds import Kind, element_type
from imsc_sql.errors import ImscError, warn
from imsc_sql.settings import Settings
from imsc_sql.sources.readings import Category
from imsc_sql.sources.roles import Roles
from imsc_sql.sources.source import Source

_MOST_SPELLINGS = 10_000
_MOST_STRAYS = 5


@dataclass(frozen=True)
class Items:
    """What sources/lines.sql needs to know. Its `form` names one of its macros."""

    form: str
    columns: list[Column]
    as_text: bool = False
    separator: str | None = None
    present: tuple[str, ...] = ()
    """The texts that stand for yes in a one-hot cell."""
    categories: Sequence[Category] = ()
    patterns = printed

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
    if roles.has_printed_lists:
        return Items("printed", roles.items, separator=settings.separator)
    if settings.separator and not is_list and kind.is_text and source.keys is None:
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
    if items.form != "single" or not Kind.of(column.type).is_text or source.keys is not None:
        return
    printed.warn_of_separators(source.cells(engine, column), f"The column {column.name!r}")


def warn_of_nulls(engine: Engine, source: Source, roles: Roles) -> None:
    """Say so if a key or an item is a word that many programs write for a missing value."""
    words = source.files.null_words if source.files else []
    columns = [*roles.keys, *([] if roles.layout == "onehot" else roles.items)]
    if not words or not columns:
        return
    found = (words[0], source.title) if source.is_bare else source.find(engine, columns, words)
    if found:
        word, place = found
        warn(
            f"Took {word!r} in {place} as a value like any other. If it stands for a missing one, "
            f"pass null_values={word!r}; if not, pass null_values=''."
        )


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
    strays = [cell for cell, amount in amounts.items() if amount is None][:_MOST_STRAYS]
    found = source.find(engine, texts, strays) if strays else None
    # In a column of ticks x means yes. Among numbers it is a slip.
    ticks = [cell for cell in amounts if len(cell) == 1 and cell.isalpha()]
    if ticks and not found and not {"0", "1"}.isdisjoint(amounts):
        mixed = engine.row("sources/holds", table=source.table, columns=texts, texts=["0", "1"])
        found = source.find(engine, list(compress(texts, mixed)), ticks)
    if found:
        raise _not_one_hot(source, "it holds {!r} in {}".format(*found))
    if len(rows) == _MOST_SPELLINGS:
        raise _not_one_hot(source, f"it holds {_MOST_SPELLINGS:,} or more different values")
    return tuple(sorted(cell for cell, amount in amounts.items() if amount and amount > 0))


def _not_one_hot(source: Source, reason: str) -> ImscError:
    return ImscError(
        f"Cannot read {source.title} as one-hot, because {reason}. Every cell must be 0 or 1, true "
        "or false, or a quantity. Mend the cell, or name a missing value in `null_values`. For a "
        "column that is no item, pass it as `basket` if it is the key, or pass layout='onehot' "
        "with the others as `columns`. For a table of answers, pass layout='categorical'."
    )
