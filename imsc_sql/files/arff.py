"""Weka's ARFF, dense or sparse, as a table whose header says what each column holds."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from imsc_sql import vocabulary
from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError, listing
from imsc_sql.files.copies import Copies
from imsc_sql.files.locations import Location, as_glob
from imsc_sql.files.parts import Part
from imsc_sql.files.plaintext import row_limit
from imsc_sql.printed import QUOTED
from imsc_sql.settings import Settings
from imsc_sql.vocabulary import Scale

# A quote that never closes is the last choice, so that no line is searched twice for its end.
_TOKEN = re.compile(rf"""(?:[0-9]+\s+)?(?:{QUOTED})|[{{}},]|%.*|[^\s{{}},%"'][^{{}},%]*|["'].*""")
_WORD = re.compile(rf"""\s*({QUOTED}|[^\s{{"'][^\s{{]*)(.*)""")
_SPECIAL = re.compile(r"""[{}%"']""")
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t"}
_NUMBER_TYPES = {"numeric", "real", "integer"}
_TEXT_TYPES = {"string", "date"}


class _LineError(Exception):
    """What is wrong with a line, as the rest of a sentence that names it."""


@dataclass(frozen=True)
class _Attribute:
    name: str
    scale: Scale
    values: dict[str, None] | None = None
    """Those of a nominal attribute, in their order."""

    @property
    def omitted(self) -> str:
        """A sparse row leaves out 0, or the first of several values."""
        if self.scale == "numbers":
            return "0"
        return next(iter(self.values)) if self.values and self.scale == "values" else ""

    def cell(self, token: str, nulls: set[str]) -> str:
        text = _unquoted(token)
        if token == "?" or text in nulls:
            return ""
        if self.scale == "numbers":
            return self._number(text)
        if self.values is not None and text not in self.values:
            raise _LineError(
                f"has {text!r} for {self.name!r}, whose values are {listing(self.values, 10)}"
            )
        return "true" if self.scale == "flag" else text

    def _number(self, text: str) -> str:
        try:
            number = float(text)
            if math.isfinite(number):
                return str(int(text)) if text.isdigit() else repr(number)
        except ValueError:
            number = 0
        if math.isnan(number):
            return ""
        raise _LineError(f"has {text[:50]!r} for {self.name!r}, which is numeric")


def is_arff(text: Path) -> bool:
    with text.open(encoding="utf-8") as file:
        starts = (line.lstrip()[:10].lower() for line in file)
        first = next((start for start in starts if start and not start.startswith("%")), "")
    return bool(re.match(r"@relation\b", first))


def open_arff(
    engine: Engine, path: Location, text: Path, settings: Settings, copies: Copies
) -> Part:
    attributes: list[_Attribute] = []
    copy = copies.write_csv(read_rows(path, text, attributes, set(settings.null_values or [])))
    names = vocabulary.distinct(attribute.name for attribute in attributes)
    table = engine.step(
        "files/arff", path=as_glob(copy), names=names, row_limit=row_limit(copy, is_quoted=True)
    )
    scales = {name: each.scale for name, each in zip(names, attributes, strict=True)}
    return Part(path, text, table, names, is_empty=not copy.stat().st_size, scales=scales)


def read_rows(
    path: Location, text: Path, attributes: list[_Attribute], nulls: set[str]
) -> Iterator[list[str]]:
    """The cells of each row, '' where one is missing. It fills `attributes` on the way."""
    omitted: list[str] | None = None
    with text.open(encoding="utf-8") as file:
        for number, line in enumerate(map(str.strip, file), 1):
            if not line or line.startswith("%"):
                continue
            try:
                if omitted is not None:
                    yield _row(line, attributes, omitted, nulls)
                elif line.lower().startswith("@attribute"):
                    attributes.append(_attribute(line[len("@attribute") :]))
                elif re.fullmatch(r"@data\s*(%.*)?", line, re.IGNORECASE) and attributes:
                    omitted = [attribute.omitted for attribute in attributes]
                elif attributes or not line.lower().startswith("@relation"):
                    raise _LineError("is neither an @attribute nor the @data that follows them")
            except _LineError as error:
                raise ImscError(
                    f"Line {number} of the file {str(path)!r} {error}. Mend it."
                ) from None
    if omitted is None:
        raise ImscError(f"The ARFF file {str(path)!r} ends before its @data line. Mend it.")


def _attribute(declaration: str) -> _Attribute:
    match = _WORD.fullmatch(declaration)
    if not match or not (name := _unquoted(match[1])):
        raise _LineError("gives its attribute no name")
    tokens = _tokens(match[2])
    if tokens[:1] == ["{"] and tokens[-1:] == ["}"]:
        values = dict.fromkeys(map(_unquoted, _members(tokens[1:-1])))
        return _Attribute(name, "flag" if len(values) == 1 else "values", values)
    kind = re.split(r"[\s\[(]", "".join(tokens[:1]).lower())[0]
    if kind not in _NUMBER_TYPES | _TEXT_TYPES:
        raise _LineError(f"gives {name!r} a type that is not numeric, string, date or {{a, b}}")
    return _Attribute(name, "numbers" if kind in _NUMBER_TYPES else "values")


def _row(line: str, attributes: list[_Attribute], omitted: list[str], nulls: set[str]) -> list[str]:
    if not _SPECIAL.search(line):
        cells = [cell.strip() for cell in line.split(",")] if "," in line else [line]
    else:
        tokens = _without_weight(_tokens(line))
        if tokens[:1] == ["{"] and tokens[-1:] == ["}"]:
            return _sparse_row(_members(tokens[1:-1]), attributes, omitted, nulls)
        cells = _members(tokens)
    if len(cells) == 1 < len(attributes):
        cells = line.split()  # Weka lets tabs or spaces divide them too.
    if len(cells) == len(attributes) + 1 and not cells[-1]:
        cells.pop()
    if len(cells) != len(attributes):
        raise _LineError(f"has {len(cells)} values, but there are {len(attributes)} attributes")
    return [each.cell(cell, nulls) for each, cell in zip(attributes, cells, strict=True)]


def _sparse_row(
    pairs: list[str], attributes: list[_Attribute], omitted: list[str], nulls: set[str]
) -> list[str]:
    row = omitted.copy()
    for pair in pairs:
        match = re.fullmatch(r"([0-9]{1,9})\s+(.+)", pair)
        if not match or int(match[1]) >= len(row):
            raise _LineError(f"has {pair[:50]!r}, which is not an attribute's number and a value")
        row[int(match[1])] = attributes[int(match[1])].cell(match[2], nulls)
    return row


def _tokens(text: str) -> list[str]:
    """Marks, and the values between them, less any comment. A sparse one starts with its number."""
    return [token.strip() for token in _TOKEN.findall(text) if not token.startswith("%")]


def _without_weight(tokens: list[str]) -> list[str]:
    if tokens[-4:-2] != [",", "{"] or tokens[-1] != "}":
        return tokens
    if vocabulary.quantity(tokens[-2]) != 1:
        raise _LineError(f"has the weight {tokens[-2][:50]}, but each basket counts once")
    return tokens[:-4]


def _members(tokens: list[str]) -> list[str]:
    values, commas = tokens[::2], tokens[1::2]
    if set(commas) - {","} or {"{", "}", ","}.intersection(values):
        raise _LineError("has a brace, a quote or a comma out of place")
    return values


def _unquoted(token: str) -> str:
    if not token.startswith(("'", '"')):
        return token
    if not re.fullmatch(QUOTED, token):
        raise _LineError("has a quote that never closes")
    return re.sub(r"\\(.)", lambda match: _ESCAPES.get(match[1], match[1]), token[1:-1]).strip()
