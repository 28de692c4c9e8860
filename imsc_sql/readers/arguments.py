"""Checks the arguments of a reader, and turns them into the SQL that its template takes."""

from collections.abc import Mapping
from fractions import Fraction

from imsc_sql.engines import Engine
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError, listing
from imsc_sql.readers.interface import CHOICES, DECIMALS, EXPECTED, HIGHEST
from imsc_sql.settings import exact_fraction, item_texts, whole_number
from imsc_sql.store.model import Model

_ITEM_LISTS = {"contains", "antecedent", "consequent", "items"}

Expression = str | tuple[str, str] | None
"""SQL for a value, or for a numerator and a denominator. None leaves the argument out."""


def expressions(engine: Engine, model: Model, given: Mapping[str, object]) -> dict[str, Expression]:
    return {
        name: _items(engine, model, name, value) if name in _ITEM_LISTS else _scalar(name, value)
        for name, value in given.items()
    }


def _items(engine: Engine, model: Model, name: str, value: object) -> str | None:
    texts = item_texts(name, value)
    if not texts and name != "items":
        return None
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


def _scalar(name: str, value: object) -> Expression:
    if name in CHOICES:
        if not isinstance(value, str) or value not in CHOICES[name]:
            raise _refusal(name, value)
        return f"'{value}'"
    if name == "non_redundant":
        if value not in (True, False):
            raise _refusal(name, value)
        return "true" if value else None
    if value is None:
        return None
    if name == "max_p_value":
        return f"{float(_fraction(name, value, highest=1)):.17e}"
    if name in HIGHEST:
        threshold = _fraction(name, value, HIGHEST[name])
        if threshold.denominator > 10**DECIMALS:
            raise _refusal(name, value)
        return (str(threshold.numerator), str(threshold.denominator)) if threshold else None
    return str(whole_number(name, value))


def _fraction(name: str, value: object, highest: int) -> Fraction:
    fraction = exact_fraction(value)
    if fraction is None or not 0 <= fraction <= highest:
        raise _refusal(name, value)
    return fraction


def _refusal(name: str, value: object) -> ImscError:
    return ImscError(f"{name} must be {EXPECTED[name]}, not {value!r}.")
