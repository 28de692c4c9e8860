"""What the names and values in people's data usually mean."""

import re
from collections import Counter
from collections.abc import Iterable

_BASKET = re.compile(
    r"(basket|order|transaction|trans|txn?|invoice|receipt|ticket|cart|bill|session|sale)"
    r"(id|no|nr|num|number|key)?|tid"
)
_ITEM = re.compile(
    r"(item|product|article|sku)(s|id|no|nr|number|key|code|name|description)?"
    r"|stockcode|description"
)
_SLOT = re.compile(r"(item|items|product|column|col|c|v|unnamed)?\d+")
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")
_YES = {"true", "t", "yes", "y", "x", "✓", "wahr", "vrai", "verdadero"}
_NO = {"false", "f", "no", "n", "", "?", "-", "na", "n/a", "nan", "null", "falsch", "faux", "falso"}
_REPEAT_MARK = "\N{INVISIBLE SEPARATOR}"


def distinct(names: Iterable[str]) -> list[str]:
    """SQL takes Milk and milk for one column. A mark that items later lose keeps them apart."""
    seen: Counter[str] = Counter()
    marked = []
    for name in names:
        marked.append(name + _REPEAT_MARK * seen[name.lower()])
        seen[name.lower()] += 1
    return marked


def label(name: str) -> str:
    """A column's name as its user wrote it."""
    return name.rstrip(_REPEAT_MARK)


def folded(name: str) -> str:
    """A name without the letter case, spaces and punctuation that exports differ in."""
    return re.sub(r"[\W_]+", "", name.casefold()) or name


def header_of(names: list[str]) -> frozenset[str]:
    return frozenset(folded(name) for name in names if name)


def names_basket(name: str) -> bool:
    return bool(_BASKET.fullmatch(folded(name)))


def names_item(name: str) -> bool:
    return bool(_ITEM.fullmatch(folded(name)))


def names_slot(name: str) -> bool:
    """Such as 'Item 3': a place in the basket, which any item may fill."""
    return bool(_SLOT.fullmatch(folded(name)))


def names_row_number(name: str) -> bool:
    """The index that pandas and R write in front of the real columns."""
    return folded(name) in {"unnamed0", "indexlevel0"}


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def are_figures(cells: Iterable[str]) -> bool:
    """Numbers, dates or codes: a name such as '2% milk' has digits too, but more letters."""
    return all(has_digit(cell) and sum(map(str.isalpha, cell)) <= len(cell) / 2 for cell in cells)


def are_amounts(cells: Iterable[str]) -> bool:
    return all(quantity(cell) is not None for cell in cells)


def quantity(cell: str | None) -> float | None:
    """How many a one-hot cell stands for; None if it is no such cell."""
    text = (cell or "").strip().lower()
    if is_number(text):
        return float(text.replace(",", "."))
    return 1 if text in _YES else 0 if text in _NO else None
