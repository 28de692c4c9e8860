"""Brings a text file to plain UTF-8, whatever its compression, encoding and line ends."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import unicodedata
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any

from imsc_sql.errors import ImscError, warn
from imsc_sql.files.copies import Copies
from imsc_sql.files.locations import Location
from imsc_sql.settings import Settings

BLOCK = 1 << 22

_UNPACKERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    **{b"BZh%d1AY" % level: bz2.open for level in range(1, 10)},
    b"\xfd7zXZ": lzma.open,
}
# UTF-32 comes first, as one of its marks starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
_FOREIGN_WORD = re.compile(rb"[\x80-\xff]{4}")
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_WESTERN = "cp1252"
_USUAL_ROW = 2_000_000
"""The bytes that DuckDB allows a row of CSV unless told otherwise."""
_STRIDE = _USUAL_ROW // 4


def plain_text(path: Location, data: Path, settings: Settings, copies: Copies) -> Path:
    """`data` itself if it is UTF-8 with one kind of line end and no mark, else such a copy.

    Messages call it `path`.
    """
    try:
        with data.open("rb") as file:
            start = file.read(8)
        unpack = next((way for mark, way in _UNPACKERS.items() if start.startswith(mark)), None)
        with unpack(data) if unpack else data.open("rb") as file:
            encoding = _encoding(file, path, settings)
            if encoding == "utf-8" and not unpack and _is_plain(file):
                return data
            return _recode(file, path, encoding, copies)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise ImscError(f"Cannot read the file {str(path)!r}: {error}. Check it.") from error


def start_of(data: Path) -> bytes:
    try:
        with data.open("rb") as file:
            return file.read(1 << 16)
    except OSError as error:
        raise ImscError(f"Cannot read {str(data)!r}: {error.strerror}. Check the file.") from error


def blocks(file: IO[bytes]) -> Iterator[bytes]:
    """The whole file, in runs of whole lines."""
    file.seek(0)
    while block := file.read(BLOCK):
        yield block + file.readline()


def _encoding(file: IO[bytes], path: Location, settings: Settings) -> str:
    start = file.read(4096)
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    if settings.encoding and "encoding" in settings.passed:
        return settings.encoding
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    for block in blocks(file):
        try:
            block.isascii() or block.decode()
        except UnicodeDecodeError as error:
            return settings.encoding or _legacy_encoding(block, error.start, path)
    return "utf-8"


def _legacy_encoding(block: bytes, place: int, path: Location) -> str:
    """Windows-1252, unless the text looks like another script or like damaged UTF-8."""
    line = block[block.rfind(b"\n", 0, place) + 1 : place + 40].splitlines()[0][-80:]
    if _FOREIGN_WORD.search(block) or _UTF8_LETTER.search(block):
        raise ImscError(
            f"The file {str(path)!r} is not UTF-8: see {line!r}. Pass its `encoding`, such as "
            "'windows-1252', 'windows-1251' or 'shift_jis'."
        )
    warn(
        f"The file {str(path)!r} is not UTF-8, so it was read as Windows-1252, as in "
        f"{line.decode(_WESTERN, 'replace')!r}. If that looks wrong, pass `encoding`."
    )
    return _WESTERN


def _is_plain(file: IO[bytes]) -> bool:
    returns = feeds = pairs = 0
    for block in blocks(file):
        if not block.isascii() and not _is_plain_utf8(block):
            return False
        if b"\0" in block or b"\x1a" in block or block.startswith(b"```"):
            return False
        feeds += block.count(b"\n")
        if b"\r" in block:
            returns += block.count(b"\r")
            pairs += block.count(b"\r\n")
    return not returns or returns == pairs == feeds


def _is_plain_utf8(block: bytes) -> bool:
    try:
        text = block.decode()
    except UnicodeDecodeError:
        return False
    return "\ufeff" not in text and unicodedata.is_normalized("NFC", text)


def composed(text: str) -> str:
    """With each accent joined to its letter, which macOS stores apart."""
    return unicodedata.normalize("NFC", text)


def _recode(file: IO[bytes], path: Location, encoding: str, copies: Copies) -> Path:
    file.seek(0)
    text = io.TextIOWrapper(file, encoding=encoding)
    copy = copies.new_path()
    lines = 0
    try:
        with text, copy.open("w", encoding="utf-8", newline="\n") as output:
            while block := text.read(BLOCK) + text.readline():
                # Joined files have marks in the middle, and DOS ends a file with Ctrl-Z.
                block = block.replace("\ufeff", "").rstrip("\x1a")
                if "\0" in block:
                    raise _nul_in(block, lines, path, encoding)
                lines += block.count("\n")
                output.write(composed(_FENCE.sub("", block)))
    except UnicodeError as error:
        raise ImscError(
            f"The file {str(path)!r} is not {encoding} text ({error}). Pass its `encoding`."
        ) from error
    return copy


def _nul_in(block: str, lines_before: int, path: Location, encoding: str) -> ImscError:
    before, _, after = block.partition("\0")
    line = lines_before + before.count("\n") + 1
    start, end = before.rpartition("\n")[2], after.partition("\n")[0]
    shown = f"{start[-40:]}\0{end[:20]}"
    return ImscError(
        f"There is a NUL character in line {line}, column {len(start) + 1} of the file "
        f"{str(path)!r}: {shown!r}. Remove it. If the file is not {encoding} text, pass its "
        "`encoding`, or save it as CSV, Parquet, JSON Lines or xlsx."
    )


def row_limit(path: Path, is_quoted: bool = False) -> int | None:
    """More bytes than any row has; None if the usual limit is enough.

    DuckDB must be told that beforehand.
    `is_quoted` says that a row may run over several lines, inside quotes that are all paired.
    """
    longest = 0
    with path.open("rb") as file:
        while block := file.read(_STRIDE) + file.readline():
            length = len(block)
            is_open = is_quoted and block.count(b'"') % 2 == 1
            while is_open and (line := file.readline()):
                length += len(line)
                is_open = line.count(b'"') % 2 == 0
            longest = max(longest, length)
    return longest + _STRIDE if longest + _STRIDE > _USUAL_ROW else None
