"""The kinds of value that options take, and how each is checked."""

import codecs
import json
import numbers
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any

from imsc_sql.errors import ImscError, brief, listing
from imsc_sql.periods import Period

DECIMALS = 20
"""Of a reader's threshold. With counts of up to a billion, a comparison then fits in 38 digits."""

ALL_COLUMNS = ""
"""In `bins`, stands for the columns that it does not name. No column is called so."""
AS_VALUES = "values"
"""In `bins`, says that each number is an item."""
_MOST_BINS = 1000
_LONGEST_NUMBER = 400
_BREAK = re.compile(r"[-+]?(\d{1,40}(\.\d{0,40})?|\.\d{1,40})([eE][-+]?\d{1,2})?")


@dataclass(frozen=True)
class Domain:
    placeholder: str
    """What stands for a value in a usage line."""
    check: Callable[[str, Any], Any]
    """Takes an option's name and a value. Returns the value in its one plain form, or refuses."""
    type: str = "text"
    """How SQL and the shell take it: text, choice, boolean, whole, fraction, double or items."""
    is_list: bool = False
    choices: tuple[str, ...] = ()
    highest: int | None = None
    expected: str = ""
    """What follows 'must be' in a refusal, for the stored readers, which check it in SQL."""


def exact_fraction(value: object) -> Fraction | None:
    """A number or text such as '0.5%', taken by its decimal text so that 0.28 is 7/25."""
    if isinstance(value, bool) or not isinstance(value, str | numbers.Real | Decimal):
        return None
    text = str(value).strip()
    if len(text) > _LONGEST_NUMBER or re.search(r"[eE][-+]?[\d_]{4}", text):
        return None  # Such a number would take minutes to expand.
    try:
        return Fraction(text.removesuffix("%").strip()) / (100 if text.endswith("%") else 1)
    except (ValueError, ZeroDivisionError):
        return None


def whole_number(name: str, value: object) -> int:
    number = None if str(value).endswith("%") else exact_fraction(value)
    if number is None or number.denominator != 1 or not 1 <= number < 2**63:
        hint = " For a share of the baskets, use min_support." if name == "min_count" else ""
        raise ImscError(f"{name} must be a whole number of at least 1, not {brief(value)}.{hint}")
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
    message = f"{name} must be above 0 and at most 1, such as 0.005 or '0.5%', not {brief(value)}."
    if support is not None and support > 1 and "%" not in str(value):
        message += f" For {value} baskets use min_count={value}; for a percentage write '{value}%'."
    raise ImscError(message)


def _reserve(name: str, value: object) -> str | None:
    if isinstance(value, str) and value.lower() in {"auto", "automatic"}:
        return None
    share = exact_fraction(value)
    if share is None or not 0 <= share < 1:
        raise ImscError(
            f"{name} must be 'auto', or at least 0 and below 1, such as 0.2, not {brief(value)}."
        )
    return str(share)


def _column(name: str, value: object) -> str:
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)  # pandas numbers the columns that have no names.
    if not isinstance(value, str) or not value:
        raise ImscError(f"{name} must be the name of a column, not {brief(value)}.")
    return value


def _several(value: object) -> list[object]:
    is_several = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    return list(value) if is_several else [value]  # type: ignore[call-overload]


def _columns(name: str, value: object) -> list[str]:
    columns = [_column(name, column) for column in _several(value)]
    if not columns:
        raise ImscError(f"{name} must name at least one column.")
    return list(dict.fromkeys(columns))


def _text(name: str, value: object) -> str:
    if not isinstance(value, str) or not value:
        raise ImscError(f"{name} must be text, and not empty, but it is {brief(value)}.")
    return value


def _texts(name: str, value: object) -> list[str]:
    texts = _several(value)
    if not all(isinstance(text, str | int) for text in texts):
        raise ImscError(
            f"{name} must be text or a list of texts, such as 'NA', not {brief(value)}."
        )
    return sorted({str(text).strip() for text in texts})


def _bins(name: str, value: object) -> dict[str, int | str | list[str]] | None:
    """By column: a number of bins, AS_VALUES or the breaks."""
    entries: list[Any] = [value] if isinstance(value, Mapping) else _several(value)
    if entries == ["none"]:
        return None  # The shell's way to switch an option off.
    if not isinstance(value, numbers.Number) and all(
        isinstance(entry, numbers.Number) for entry in entries
    ):
        entries = [{ALL_COLUMNS: entries}]
    bins = {}
    for entry in entries:
        if isinstance(entry, str) and entry.lstrip().startswith("{"):
            try:
                entry = json.loads(entry)
            except (ValueError, RecursionError):
                raise _not_bins(name, entry) from None
        if not isinstance(entry, Mapping):
            column, _, text = str(entry).rpartition("=")
            entry = {column.strip(): text}
        for column, each in entry.items():
            if str(column) in bins:
                raise ImscError(
                    f"{name} is given twice for the same columns. Write breaks in one value, as in "
                    "'age=30,45'."
                )
            bins[str(column)] = _bins_of_one(name, each)
    return bins or None


def _bins_of_one(name: str, value: object) -> int | str | list[str]:
    if isinstance(value, str | numbers.Number):
        text = str(value).strip()
        if text == AS_VALUES:
            return text
        if re.fullmatch("[0-9]{1,4}", text) and 2 <= int(text) <= _MOST_BINS:
            return int(text)
        if "," not in text and not text.startswith("["):
            raise _not_bins(name, value)
        texts = text.strip("[]").split(",")
    else:
        texts = list(map(str, _several(value)))
    # The outer bins are open anyway, but those who know pandas.cut() say so.
    texts = [text.strip() for text in texts if text.strip(" +-").lower() not in {"inf", "infinity"}]
    if not 0 < len(texts) < _MOST_BINS or not all(map(_BREAK.fullmatch, texts)):
        raise _not_bins(name, value)
    breaks = list(map(Decimal, texts))
    if breaks != sorted(set(breaks)):
        raise ImscError(
            f"The breaks in {name} must rise, as in [30, 45], but they are {brief(value)}."
        )
    return list(map(break_text, breaks))


def _not_bins(name: str, value: object) -> ImscError:
    return ImscError(
        f"{name} must be a number of bins from 2 to {_MOST_BINS:,}, or say for a column how many "
        f"('age=4'), its breaks ('age=30,45' or 'age=[30]') or 'age=values', not {brief(value)}."
    )


def break_text(number: Decimal) -> str:
    """One spelling for each number, whatever its type: 30 and not 30.0."""
    if not number:
        return "0"
    digits, mark, exponent = format(number, "f" if -9 < number.adjusted() < 20 else "e").partition(
        "e"
    )
    return (digits.rstrip("0").rstrip(".") if "." in digits else digits) + mark + exponent


def _separator(name: str, value: object) -> str:
    text = _text(name, value)
    return {"\\t": "\t", "tab": "\t", "space": " "}.get(text, text)


def _delimiter(name: str, value: object) -> str:
    delimiter = _separator(name, value)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise ImscError(f"{name} must be one character, such as ';' or 'tab', not {brief(value)}.")
    return delimiter


def _date_format(name: str, value: object) -> str:
    if not re.search("%[Yy]", _text(name, value)):
        raise ImscError(f"{name} must be written like '%d/%m/%Y %H:%M', not {brief(value)}.")
    return str(value)


def _encoding(name: str, value: object) -> str:
    try:
        "".encode(_text(name, value))
    except LookupError:
        raise ImscError(
            f"{name} must be a known one, such as 'utf-8' or 'windows-1252', not {brief(value)}."
        ) from None
    return codecs.lookup(str(value)).name


def _switch(name: str, value: object) -> bool:
    if str(value).lower() not in {"true", "false"}:
        raise ImscError(f"{name} must be true or false, not {brief(value)}.")
    return str(value).lower() == "true"


def _line_count(name: str, value: object) -> int:
    if not re.fullmatch("[0-9]{1,9}", str(value)):
        raise ImscError(f"{name} must be a whole number of lines, 0 or more, not {brief(value)}.")
    return int(str(value))


def _boolean(name: str, value: object) -> bool:
    # Compared by text, which lets numpy's booleans in.
    if isinstance(value, str) or str(value) not in {"True", "False"}:
        raise ImscError(f"{name} must be the boolean true or false, not {brief(value)}.")
    return bool(value)


def _flag(name: str, value: object) -> bool:
    if value not in (True, False):
        raise _refusal(name, FLAG.expected, value)
    return bool(value)


def choice(*choices: str, shown: str = "") -> Domain:
    """One of a few words."""
    expected = f"one of {shown or ', '.join(choices)}"

    def check(name: str, value: object) -> str:
        if not isinstance(value, str) or value not in choices:
            raise _refusal(name, expected, value)
        return value

    return Domain("WORD", check, "choice", choices=choices, expected=expected)


def _number(placeholder: str, type: str, highest: int, expected: str) -> Domain:
    """From 0 to `highest`. A fraction is compared exactly, so its decimals are limited."""
    if type == "fraction":
        expected += f", with at most {DECIMALS} decimals"

    def check(name: str, value: object) -> Fraction:
        number = exact_fraction(value)
        if number is None or not 0 <= number <= highest:
            raise _refusal(name, expected, value)
        if type == "fraction" and number.denominator > 10**DECIMALS:
            raise _refusal(name, expected, value)
        return number

    return Domain(placeholder, check, type, highest=highest, expected=expected)


def _refusal(name: str, expected: str, value: object) -> ImscError:
    return ImscError(f"{name} must be {expected}, not {brief(value)}.")


_LAYOUTS = ("long", "basket", "onehot", "categorical")

DATA = Domain("SOURCE", lambda _, value: value)
COLUMN = Domain("COLUMN", _column)
COLUMNS = Domain("COLUMN", _columns, is_list=True)
ITEMS = Domain("ITEM", lambda name, value: item_texts(name, value) or None, "items", is_list=True)
LAYOUT = choice(*_LAYOUTS, shown=listing(_LAYOUTS))
PERIOD = Domain("PERIOD", lambda name, value: str(Period.parse(value, name)))

WHOLE = Domain("N", whole_number, "whole", expected="a whole number of at least 1")
LINE_COUNT = Domain("N", _line_count, "whole")
SUPPORT = Domain("SHARE", _support, "fraction")
RESERVE = Domain("SHARE", _reserve)
CONFIDENCE = _number("SHARE", "fraction", 1, "from 0 to 1, such as 0.5 or '50%'")
LIFT = _number("NUMBER", "fraction", 10**9, "from 0 to a billion, such as 1.5")
P_VALUE = _number("NUMBER", "double", 1, "from 0 to 1, such as 0.01")

TEXT = Domain("TEXT", _text)
TEXTS = Domain("TEXT", _texts, is_list=True)
BINS = Domain("BINS", _bins, is_list=True)
SEPARATOR = Domain("TEXT", _separator)
DELIMITER = Domain("TEXT", _delimiter)
DATE_FORMAT = Domain("FORMAT", _date_format)
ENCODING = Domain("NAME", _encoding)

BOOLEAN = Domain("", _boolean, "boolean")
BOOLEAN_OR_TEXT = Domain("", _switch, "boolean")
FLAG = Domain("", _flag, "boolean", expected="true or false")
