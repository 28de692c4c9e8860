"""Checks the arguments of a reader, and turns them into the SQL that its template takes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from imsc_sql.declaration import AnyOption
from imsc_sql.domains import exact_fraction
from imsc_sql.engines import Engine
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError, listing
from imsc_sql.readers.interface import READERS
from imsc_sql.store.model import Model
from imsc_sql.templates import Table, literal


@dataclass(frozen=True)
class UserRows:
    """A table that was passed to a reader, which refers to it as `cart` or `given`."""

    table: Table
    columns: Sequence[str] = ()
    """SQL for the columns to hand back."""
    is_given: str = "true"
    items: Sequence[str] = ()
    """Those in it, as text, if it came through Python. They are checked like any that are asked."""

    @property
    def order(self) -> Sequence[str]:
        return self.columns


Expression = str | tuple[str, str] | UserRows | None
"""SQL for a value, or for a numerator and a denominator. None leaves the argument out."""


def expressions(
    engine: Engine, model: Model, reader: str, given: Mapping[str, object]
) -> dict[str, Expression]:
    """For every option of the reader: as given, or else its default."""
    return {
        name: _expression(engine, model, option, given.get(name, option.default))
        for name, option in READERS[reader].items()
    }


def _expression(engine: Engine, model: Model, option: AnyOption, given: object) -> Expression:
    value = option.checked(given)
    match option.domain.type:
        case "items" if value or option.is_required:
            return _items(engine, model, option.name, value or [])
        case "double" if value is not None:
            return f"{float(value):.17e}"
        case _ if not value:
            return None
        case "table":
            assert isinstance(value, UserRows)
            if value.items:
                _items(engine, model, option.name, list(value.items))
            return value
        case "fraction":
            return str(value.numerator), str(value.denominator)
        case "boolean":
            return "true"
        case "whole":
            return str(value)
    return literal(value, engine.dialect)


def _items(engine: Engine, model: Model, name: str, texts: list[str]) -> str:
    items = engine.step("readers/texts", values=texts).sql
    item_type = model.holdings.item_type
    readings = engine.rows("readers/readings", items=items, item_type=item_type)
    # Python widens a single-precision item, so its text has digits that the item never had.
    is_exact = Kind.of(item_type) is not Kind.FLOAT
    if misfits := [
        text for text, item in readings if item is None or (is_exact and _is_rounded(text, item))
    ]:
        raise ImscError(
            f"The items of model {model.name!r} are of type {item_type}, so {name} cannot hold "
            f"{listing(misfits)}. Pass values of the item column."
        )
    return items


def _is_rounded(text: str, item: str) -> bool:
    """A cast takes 1.5 for the whole number 2."""
    asked, taken = exact_fraction(text), exact_fraction(item)
    return asked is not None and taken is not None and asked != taken
