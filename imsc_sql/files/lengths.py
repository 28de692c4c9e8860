"""Measures the rows of a file, as DuckDB must be told beforehand how long one can be."""

from pathlib import Path

_USUAL_ROW = 2_000_000
"""The bytes that DuckDB allows a row of CSV unless told otherwise."""
_STRIDE = _USUAL_ROW // 4


def row_limit(path: Path, is_quoted: bool = False) -> int | None:
    """More bytes than any row has; None if the usual limit is enough.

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
