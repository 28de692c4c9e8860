"""The arguments of maintain(): how each is checked, and what a model remembers of them."""

import codecs
import numbers
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any

from imsc_sql.errors import ImscError, listing
from imsc_sql.periods import Period

DEFAULT_MAX_ITEMSETS = 5_000_000
LAYOUTS = ("long", "basket", "onehot")
_READING_OPTIONS = ("layout", "delimiter", "encoding", "header", "sheet")
_SHAPING_LINES = (
    *("basket", "item", "watermark", "event_time", "separator", "date_format", "skip_rows"),
    *_READING_OPTIONS,
)


@dataclass(frozen=True)
class Settings:
    """Every value is plain JSON. Fractions are held as text, such as '1/200', to stay exact."""

    basket: list[str] | None = None
    item: str | None = None
    layout: str | None = None
    min_support: str | None = None
    min_count: int | None = None
    max_size: int | None = None
    exclude: list[str] | None = None
    watermark: str | None = None
    event_time: str | None = None
    keep_last: str | None = None
    reserve: str | None = None
    """None is automatic."""
    max_itemsets: int = DEFAULT_MAX_ITEMSETS
    separator: str | None = None
    date_format: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    header: bool | None = None
    skip_rows: int | None = None
    sheet: str | None = None

    guessed: list[str] = field(default_factory=list)
    """Which of basket, item and layout the user never named. Another source may differ in them."""
    day_first: bool | None = None
    """How dates such as 01/02/2024 were found to be meant, so that the reading never flips."""
    has_dates: bool | None = None
    """Whether event_time was found to hold dates or plain numbers."""
    passed: list[str] = field(default_factory=list, compare=False)
    """The arguments of the latest call. These are obeyed; those only remembered may give way."""
    passed_for: dict[str, list[str]] = field(default_factory=dict)
    """The latest source by its text, and the options that were passed for reading it."""

    def updated(self, given: Mapping[str, object]) -> "Settings":
        """These settings, overridden by the checked arguments of one call."""
        changes: dict[str, Any] = {
            name: None if value is None else _CHECKS[name](name, value)
            for name, value in given.items()
        }
        if changes.get("min_support") and changes.get("min_count"):
            raise ImscError("min_support and min_count both set the threshold. Pass only one.")
        if changes.get("min_support") or changes.get("min_count"):
            changes = {"min_support": None, "min_count": None} | changes
        if changes.get("event_time", self.event_time) != self.event_time:
            changes |= {"day_first": None, "has_dates": None}
        guessed = [name for name in self.guessed if name not in given]
        settings = replace(self, **changes, guessed=guessed, passed=list(given))
        if settings.keep_last and not settings.event_time:
            raise ImscError("keep_last needs event_time, the column that says when a row happened.")
        return settings

    def reads_as(self, other: "Settings") -> bool:
        """Whether both make the same lines of the same source."""
        return all(getattr(self, name) == getattr(other, name) for name in _SHAPING_LINES)

    def for_source(self, text: str) -> "Settings":
        """With the options that were passed for this source before, as if passed again."""
        passed = list(dict.fromkeys([*self.passed, *self.passed_for.get(text, [])]))
        options = [name for name in passed if name in _READING_OPTIONS]
        return replace(self, passed=passed, passed_for={text: options} if options else {})


def exact_fraction(value: object) -> Fraction | None:
    """A number or text such as '0.5%', taken by its decimal text so that 0.28 is 7/25."""
    if isinstance(value, bool) or not isinstance(value, str | numbers.Real | Decimal):
        return None
    text = str(value).strip()
    if re.search(r"[eE][-+]?\d{4}", text):
        return None  # Such an exponent would take minutes to expand.
    try:
        return Fraction(text.removesuffix("%").strip()) / (100 if text.endswith("%") else 1)
    except (ValueError, ZeroDivisionError):
        return None


def whole_number(name: str, value: object) -> int:
    number = None if str(value).endswith("%") else exact_fraction(value)
    if number is None or number.denominator != 1 or not 1 <= number < 2**63:
        hint = " For a share of the baskets, use min_support." if name == "min_count" else ""
        raise ImscError(f"{name} must be a whole number of at least 1, not {value!r}.{hint}")
    return int(number)


def item_texts(name: str, value: object) -> list[str]:
    """One item or several, as the text that is cast to the type of the model's items.

    What has no such text is refused, as it would match no item and nothing would say so.
    """
    if is_frame(value):
        raise ImscError(
            f"{name} must be an item or a list of items, not a {type(value).__name__}. "
            "Pass the values of one column as a list."
        )
    items = [item for item in _several(value) if item is not None]
    for item in items:
        if isinstance(item, bytes):
            raise ImscError(f"{name} cannot hold bytes, such as {item!r}. Pass the item as text.")
        if isinstance(item, Iterable) and not isinstance(item, str):
            raise ImscError(
                f"{name} must be a flat list of items, but it holds {item!r}. If these are fetched "
                "rows, pass [row[0] for row in rows]."
            )
    return sorted(set(map(_item_text, items)))


def _item_text(item: object) -> str:
    if isinstance(item, timedelta):
        return f"{item.days} days {item.seconds} seconds {item.microseconds} microseconds"
    return str(item)


def is_frame(data: object) -> bool:
    # Asked of the class, as a lazy frame may compute its columns.
    return any(hasattr(type(data), name) for name in ("columns", "schema"))


def _support(name: str, value: object) -> str:
    support = exact_fraction(value)
    if support is not None and 0 < support <= 1:
        return str(support)
    message = f"{name} must be above 0 and at most 1, such as 0.005 or '0.5%', not {value!r}."
    if support is not None and support > 1 and "%" not in str(value):
        message += f" For {value} baskets use min_count={value}; for a percentage write '{value}%'."
    raise ImscError(message)


def _reserve(name: str, value: object) -> str | None:
    if isinstance(value, str) and value.lower() in {"auto", "automatic"}:
        return None
    share = exact_fraction(value)
    if share is None or not 0 <= share < 1:
        raise ImscError(
            f"{name} must be 'auto', or at least 0 and below 1, such as 0.2, not {value!r}."
        )
    return str(share)


def _column(name: str, value: object) -> str:
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)  # pandas numbers the columns that have no names.
    if not isinstance(value, str) or not value:
        raise ImscError(f"{name} must be the name of a column, not {value!r}.")
    return value


def _several(value: object) -> list[object]:
    is_several = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    return list(value) if is_several else [value]  # type: ignore[call-overload]


def _columns(name: str, value: object) -> list[str]:
    columns = [_column(name, column) for column in _several(value)]
    if not columns:
        raise ImscError(f"{name} must name at least one column.")
    return list(dict.fromkeys(columns))


def _layout(name: str, value: object) -> str:
    if not isinstance(value, str) or value not in LAYOUTS:
        raise ImscError(f"{name} must be one of {listing(LAYOUTS)}, not {value!r}.")
    return value


def _text(name: str, value: object) -> str:
    if not isinstance(value, str) or not value:
        raise ImscError(f"{name} must be text, and not empty, but it is {value!r}.")
    return value


def _separator(name: str, value: object) -> str:
    text = _text(name, value)
    return {"\\t": "\t", "tab": "\t", "space": " "}.get(text, text)


def _delimiter(name: str, value: object) -> str:
    delimiter = _separator(name, value)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise ImscError(f"{name} must be one character, such as ';' or 'tab', not {value!r}.")
    return delimiter


def _date_format(name: str, value: object) -> str:
    if not re.search("%[Yy]", _text(name, value)):
        raise ImscError(f"{name} must be written like '%d/%m/%Y %H:%M', not {value!r}.")
    return str(value)


def _encoding(name: str, value: object) -> str:
    try:
        "".encode(_text(name, value))
    except LookupError:
        raise ImscError(
            f"{name} must be a known one, such as 'utf-8' or 'windows-1252', not {value!r}."
        ) from None
    return codecs.lookup(str(value)).name


def _switch(name: str, value: object) -> bool:
    if str(value).lower() not in {"true", "false"}:
        raise ImscError(f"{name} must be true or false, not {value!r}.")
    return str(value).lower() == "true"


def _line_count(name: str, value: object) -> int:
    if not re.fullmatch("[0-9]{1,9}", str(value)):
        raise ImscError(f"{name} must be a whole number of lines, 0 or more, not {value!r}.")
    return int(str(value))


_CHECKS: dict[str, Callable[[str, object], object]] = {
    "basket": _columns,
    "item": _column,
    "layout": _layout,
    "min_support": _support,
    "min_count": whole_number,
    "max_size": whole_number,
    "exclude": lambda name, value: item_texts(name, value) or None,
    "watermark": _column,
    "event_time": _column,
    "keep_last": lambda _, value: str(Period.parse(value)),
    "reserve": _reserve,
    "max_itemsets": whole_number,
    "separator": _separator,
    "date_format": _date_format,
    "delimiter": _delimiter,
    "encoding": _encoding,
    "header": _switch,
    "skip_rows": _line_count,
    "sheet": _text,
}

ARGUMENTS = tuple(_CHECKS)
"""The settings that a user can pass."""
