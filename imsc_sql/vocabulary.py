"""What the names and values in people's data usually mean."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Literal

Scale = Literal["values", "flag", "numbers"]
"""What a categorical column holds."""

FEW_VALUES = 20
"""The most different answers that a column is expected to have."""

_BASKET = re.compile(
    r"(basket|order|transaction|trans|txn?|invoice|receipt|ticket|cart|bill|session|sale)"
    r"(id|no|nr|num|number|key)?|tid"
)
_ITEM = re.compile(
    r"(item|product|article|sku)(s|id|no|nr|number|key|code|name|description)?"
    r"|stockcode|description"
)
_ITEM_LIST = re.compile(r"(item|product|article|sku|basket|transaction)s?(list)?")
_ID = re.compile(r"(.*[\W_])?(?i:id|no|nr|num|number|key)|.*[a-z](I[dD]|No|Nr|Number|Key)")
_MEASURE = re.compile(
    r"(order|invoice|sales?|unit|line)?(date|time|datetime|timestamp|quantity|qty|price|amount|total)"
    r"|createdat|updatedat|revenue"
)
_STORE = re.compile(
    r"(store|shop|branch|outlet|till|register|pos|terminal)(id|no|nr|num|number|key|code|name)?"
)
_TIME_OF_SALE = re.compile(
    r"(basket|order|transaction|trans|txn?|invoice|receipt|ticket|bill|sales?|purchase|business)?"
    r"(date|day|datetime|(?P<moment>time|timestamp))|soldat"
)
_DATE = re.compile(r"(\d{4}([-/])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3\d{4})([ T]\d\d?:\d\d.*)?")
_ANSWERS = [{"yes", "no"}, {"true", "false"}, {"f", "m"}, {"female", "male"}]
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


def names_item_list(name: str) -> bool:
    """Such as 'itemList': what stands above lines of baskets."""
    return bool(_ITEM_LIST.fullmatch(folded(name)))


def names_id(name: str) -> bool:
    """Such as 'respondent_id' or 'InvoiceNo', where 'Transaction' could head anything."""
    return bool(_ID.fullmatch(name))


def names_measure(name: str) -> bool:
    """A time or an amount, which is seldom meant as the item."""
    return bool(_MEASURE.fullmatch(folded(name)))


def names_store(name: str) -> bool:
    return bool(_STORE.fullmatch(folded(name)))


def names_day_of_sale(name: str, has_dates: bool = False) -> bool:
    """Not a line's own, such as 'ship_date'. A 'time' could be a clock, unless it `has_dates`."""
    match = _TIME_OF_SALE.fullmatch(folded(name))
    return match is not None and (has_dates or not match["moment"])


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


def are_dates(cells: Sequence[str]) -> bool:
    return bool(cells) and all(map(_DATE.fullmatch, cells))


def are_stock_answers(cells: Iterable[str]) -> bool:
    """Such as yes and no, which are neither baskets nor items."""
    return {cell.lower() for cell in cells} in _ANSWERS


def are_mostly(cells: list[str], flags: set[str]) -> bool:
    return sum(cell.lower() in flags for cell in cells) >= len(cells) / 2 > 0


def have_few_values(columns: Sequence[Sequence[str | None]]) -> bool:
    """Whether most of these columns repeat a few values, as the answers in a survey do."""
    filled = [[cell for cell in column if cell] for column in columns]
    few = sum(len(set(cells)) <= min(FEW_VALUES, len(cells) - 1) for cells in filled)
    return few > len(columns) / 2


def are_amounts(cells: Iterable[str]) -> bool:
    return all(quantity(cell) is not None for cell in cells)


def quantity(cell: str | None) -> float | None:
    """How many a one-hot cell stands for; None if it is no such cell."""
    text = (cell or "").strip().lower()
    if is_number(text):
        return float(text.replace(",", "."))
    return 1 if text in _YES else 0 if text in _NO else None
