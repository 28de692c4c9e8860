"""Rows as lines of CSV or JSON."""

import json
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from imsc_sql.display.escapes import CONTROLS, visible, without_formula
from imsc_sql.results import Row

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode

# Semicolons and tabs too, as a spreadsheet may split at those.
_NEEDS_QUOTES = re.compile(r'[,;\t"\r\n]|^$')


def json_lines(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[str]:
    """An array of objects, one on each line."""
    objects = json_objects(columns, rows)
    previous = next(objects, None)
    if previous is None:
        yield "[]"
        return
    yield "["
    try:
        for current in objects:
            yield f"{previous},"
            previous = current
    except (Exception, KeyboardInterrupt):
        yield from (previous, "]")  # So that the JSON of the failure can be read after it.
        raise
    yield from (previous, "]")


def json_objects(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[str]:
    keys: list[str] = []
    for key in columns:
        while key in keys:  # A parser would keep only one of two columns with the same name.
            key += "_"
        keys.append(key)
    return (as_json(dict(zip(keys, row, strict=True))) for row in rows)


def as_json(value: object) -> str:
    """Strictly valid JSON that loses nothing, and is safe to print."""
    return CONTROLS.sub(lambda found: f"\\u{ord(found[0]):04x}", _json(value))


def _json(value: object) -> str:
    try:
        return _encode(value)
    except (TypeError, ValueError):
        pass
    if isinstance(value, Mapping):
        pairs = (f"{_encode(str(key))}: {_json(each)}" for key, each in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_json, value))}]"
    if isinstance(value, float):
        return f'"{json.dumps(value)}"'  # JSON has no number for Infinity or NaN.
    if isinstance(value, Decimal) and math.isfinite(value):
        return f"{value:f}"
    return _encode(str(value))


def csv_lines(columns: Sequence[str], rows: Iterable[Row], is_exact: bool) -> Iterator[str]:
    """Lists are JSON, and NULL is an empty cell. Unless exact, safe to open in a spreadsheet."""
    yield ",".join(_cell(column, is_exact) for column in columns)
    for row in rows:
        yield ",".join([_cell(value, is_exact) for value in row])


def _cell(value: object, is_exact: bool) -> str:
    if value is None:
        return ""
    if type(value) in (int, float):
        return repr(value)
    if isinstance(value, bool | Decimal):
        return _json(value)
    if isinstance(value, list | tuple | dict):
        text = as_json(value)
    else:
        text = str(value) if is_exact else visible(without_formula(str(value)), keep="\n")
    return '"{}"'.format(text.replace('"', '""')) if _NEEDS_QUOTES.search(text) else text
