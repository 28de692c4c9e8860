"""Rows of text cells, from a delimited file or a worksheet, before they are given a meaning."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path

from imsc_sql import vocabulary
from imsc_sql.errors import ImscError
from imsc_sql.files.locations import Location
from imsc_sql.files.plaintext import blocks
from imsc_sql.settings import Settings

SPACE = " "
"""As a delimiter, any run of spaces and tabs."""

NOTE_MARKS = ("#", "%", "@")
"""In FIMI and SPMF text, these start the lines that are not baskets."""

HEAD_ROWS = 100
"""How many rows a file is judged by."""

_DELIMITERS = ",;\t|"
_SPMF_LINE = re.compile(r".* -1 +-2( .*)?|[\d ]+:[-\d.]+:[-\d. ]+(:\d+)?")
"""A sequence, whose itemsets end in -1, or items followed by their utilities."""
_DECLARATION = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_TAIL_BYTES = 1 << 16
_LONGEST_CELL = 2**31 - 1


@dataclass(frozen=True)
class Grid:
    path: Location
    """The user's file."""
    text: Path
    """The same as plain UTF-8."""
    delimiter: str
    skip: int = 0
    """The lines that come before the first row."""
    original: Path | None = None
    """The plain UTF-8 before it was rewritten as `text`, if it was. A receipt is made of this."""
    null_words: tuple[str, ...] = ()
    """Words such as NA that it seems to hold, and that were left as they are."""

    @property
    def title(self) -> str:
        return f"the file {str(self.path)!r}"

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row that is not blank: the number of its last line, and its trimmed cells."""
        # The limit is the whole process's, so it is only ever raised.
        csv.field_size_limit(_LONGEST_CELL)
        with self.text.open(encoding="utf-8") as file:
            lines = map(self._prepared, islice(file, self.skip, None))
            reader = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True, strict=True)
            last = self.skip
            try:
                for row in reader:
                    last = self.skip + reader.line_num
                    cells = [cell.strip() for cell in row]
                    if any(cells):
                        yield last, cells
            except csv.Error as error:
                raise ImscError(
                    f"A quote in line {last + 1} of {self.title} does not close at the end of a "
                    "cell. Mend the line, or pass the right `delimiter`, or `skip_rows` if it is a "
                    "title."
                ) from error

    def _prepared(self, line: str) -> str:
        if self.delimiter == SPACE:
            line = line.replace("\t", SPACE).strip()
            return "" if line.startswith(NOTE_MARKS) else line
        if '" ' not in line:
            return line
        # csv takes spaces before an opening quote, but none after a closing one.
        mark = re.escape(self.delimiter)
        return re.sub(f'((?:^|{mark}) *"(?:[^"]|"")*") +(?={mark}|$)', r"\1", line)

    @cached_property
    def head(self) -> list[tuple[int, list[str]]]:
        return list(islice(self.rows(), HEAD_ROWS))

    @property
    def has_spmf_marks(self) -> bool:
        lines = [SPACE.join(cells) for _, cells in self.head]
        return self.delimiter == SPACE and _are_marked(lines)

    def last_row(self) -> list[str]:
        """The cells of the last line that is not blank, if it is near the end."""
        if len(self.head) < HEAD_ROWS:
            return self.head[-1][1]
        with self.text.open("rb") as file:
            file.seek(max(self.text.stat().st_size - _TAIL_BYTES, 0))
            lines = file.read().splitlines()[1:]
        for line in reversed(lines):
            text = [self._prepared(line.decode())]
            row = next(csv.reader(text, delimiter=self.delimiter, skipinitialspace=True), [])
            if any(cells := [cell.strip() for cell in row]):
                return cells
        return []

    def has_quotes(self) -> bool:
        with self.text.open("rb") as file:
            return any(b'"' in block for block in blocks(file))

    def may_be_padded(self) -> bool:
        """False only if no cell has spaces to trim."""
        edges = {self.delimiter, '"', "\r", "\n"}
        signs = [*(f" {edge}" for edge in edges), *(f"{edge} " for edge in edges)]
        signs += set("\t\xa0\u202f\u3000") - edges
        with self.text.open("rb") as file:
            framed = (b"\n" + block + b"\n" for block in blocks(file))
            return any(sign.encode() in block for block in framed for sign in signs)

    def is_regular(self) -> bool:
        """Whether each quote wraps a whole cell within one line, which all readers agree on."""
        if self.delimiter == SPACE or not self.delimiter.isascii():
            return False
        mark = re.escape(self.delimiter)
        quoted = re.compile(f'"(?<![^{mark}\n]")[^"\n]*(?:""[^"\n]*)*"(?![^{mark}\r\n])'.encode())
        with self.text.open("rb") as file:
            return not any(b'"' in quoted.sub(b"", block) for block in blocks(file))


def delimited_grid(path: Location, text: Path, settings: Settings) -> Grid:
    skip = settings.skip_rows or 0
    with text.open(encoding="utf-8") as file:
        lines = list(islice(file, skip, skip + HEAD_ROWS))
    if lines and (declared := _DECLARATION.fullmatch(lines[0])):
        return Grid(path, text, declared[1], skip + 1)
    given = settings.delimiter
    if given and ("delimiter" in settings.passed or any(given in line for line in lines)):
        return Grid(path, text, given, skip)
    return Grid(path, text, _sniff(path, [line for line in lines if line.strip()], settings), skip)


def _sniff(path: Location, lines: list[str], settings: Settings) -> str:
    if any(line.startswith(("@ITEM=", "@CONVERTED_FROM")) for line in lines):
        return SPACE
    suffixes = path.suffixes
    unquoted = re.sub(r'(?<![^\s,;|])"[^"]*"', "q", "".join(lines)).splitlines()
    data = [line.strip() for line in unquoted if not line.startswith(NOTE_MARKS)]
    if _are_marked(data):
        return SPACE
    text = "\n".join(data)
    are_codes = bool(re.fullmatch(r"[\d\s]+", text))
    if are_codes and (".dat" in suffixes or "\t" not in text):
        return SPACE
    scores = {mark: _score(data if ".dat" in suffixes else unquoted, mark) for mark in _DELIMITERS}
    best = max(scores, key=scores.__getitem__)
    if any(scores[best]) and not (are_codes and SPACE in text):
        # One column of lists, under its name, is not a file of ragged lines.
        is_named = best not in unquoted[0] and vocabulary.names_item(unquoted[0])
        is_list = best == settings.separator and is_named
        return next(mark for mark in _DELIMITERS[::-1] if mark != best) if is_list else best
    if ".dat" in suffixes:
        return SPACE
    if SPACE in text and (are_codes or ".csv" not in suffixes):
        raise ImscError(
            f"Cannot tell what divides the items in the file {str(path)!r}. If spaces do, pass "
            "delimiter='space'; otherwise pass another `delimiter`, such as ',' or 'tab'."
        )
    return ","


def _are_marked(lines: list[str]) -> bool:
    # Lines of nothing but 10:30:15 may as well be times.
    return all(map(_SPMF_LINE.fullmatch, lines)) and not all(
        re.fullmatch(r"\d\d:\d\d:\d\d", line) for line in lines
    )


def _score(lines: list[str], mark: str) -> tuple[int, int, int]:
    """Best is a mark that gives nearly all lines one width, then one that is in the most lines."""
    widths = Counter(line.count(mark) for line in lines if mark in line)
    alike = max(widths.values(), default=0)
    total = sum(width * count for width, count in widths.items())
    return alike if alike >= 0.9 * len(lines) else 0, sum(widths.values()), total
