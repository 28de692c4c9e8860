"""What R, database dumps and print() write in their own way: missing values, row names and lists.

A file that has any of these is rewritten as ordinary CSV, line for line.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path

from imsc_sql import printed, vocabulary
from imsc_sql.files.copies import Copies
from imsc_sql.files.grids import HEAD_ROWS, SPACE, Grid
from imsc_sql.files.locations import Location
from imsc_sql.files.plaintext import blocks
from imsc_sql.settings import Settings

_DUMPED_NULL, _R_NULL = "\\N", "NA"
_NULL_WORDS = (_R_NULL, "N/A", "n/a", "#N/A", "<NA>", "NULL", "null", "NaN", "nan")
_QUOTED = r'"[^"]*(?:""[^"]*)*"'
_UNQUOTED_BY_R = re.compile(r"NA|NaN|-?Inf|TRUE|FALSE|[-+\d.,:e ]*")


def in_ordinary_form(grid: Grid, settings: Settings, copies: Copies) -> Grid:
    """With an empty cell for each missing value, and a name for R's column of row names."""
    if not grid.head:
        return grid
    lines = _first_lines(grid.text, grid.skip)
    is_from_r = _quotes_all_text(lines, grid.delimiter)
    asked = [text for text in settings.null_values or [] if text]
    doubted = [] if is_from_r or settings.null_values is not None else _NULL_WORDS
    marks = [_DUMPED_NULL, *([_R_NULL] if is_from_r else [])]
    found = _occurring(grid, {*asked, *marks, *doubted})
    grid = replace(grid, null_words=tuple(word for word in doubted if word in found))
    has_row_names = is_from_r and _has_row_names(grid, lines)
    if found.isdisjoint([*asked, *marks]) and not has_row_names:
        return grid

    nulls = "|".join(map(re.escape, [*marks, *asked, *(f'"{text}"' for text in asked)]))
    edge = _edges(grid)
    # Any other quoted cell is matched whole, so that nothing inside it is.
    cell = re.compile(f"(?<![^{edge}]) *(?:(?:{nulls}) *(?![^{edge}])|({_QUOTED}))")
    copy = copies.new_path()
    with grid.text.open(encoding="utf-8") as file, copy.open("w", encoding="utf-8") as output:
        output.writelines(islice(file, grid.head[0][0] - 1 if has_row_names else grid.skip))
        output.write(f'""{grid.delimiter}' if has_row_names else "")
        for block in _whole_rows(file):
            output.write(cell.sub(lambda match: match[0] if match[1] else '""', block))
    return replace(grid, text=copy, original=grid.text)


def _first_lines(text: Path, skip: int) -> list[str]:
    with text.open(encoding="utf-8") as file:
        return [line.strip() for line in islice(file, skip, skip + HEAD_ROWS) if line.strip()]


def _edges(grid: Grid) -> str:
    """What a cell starts after and ends before, for a class of characters."""
    return re.escape(grid.delimiter) + (r"\t" if grid.delimiter == SPACE else "") + r"\r\n"


def _whole_rows(file: Iterator[str]) -> Iterator[str]:
    """Runs of lines that do not end inside quotes."""
    while block := "".join(islice(file, 10_000)):
        lines, is_open = [block], block.count('"') % 2
        while is_open and (line := next(file, "")):
            lines.append(line)
            is_open ^= line.count('"') % 2
        yield "".join(lines)


def _quotes_all_text(lines: list[str], delimiter: str) -> bool:
    outside = "\n".join(lines).split('"')[::2]
    cells = (cell for text in outside for cell in re.split(f"[{re.escape(delimiter)}\n]", text))
    return len(outside) > 1 and all(map(_UNQUOTED_BY_R.fullmatch, cells))


def _has_row_names(grid: Grid, lines: list[str]) -> bool:
    """write.table() starts each row with a name of its own, and gives that column none."""
    header, *rows = [cells for _, cells in grid.head]
    return (
        all(line.startswith('"') for line in lines)
        and all(len(row) == len(header) + 1 for row in rows)
        and any(row[-1] for row in rows)
        and all(row[0].isdigit() for row in rows)
        and len({row[0] for row in rows}) == len(rows)
        and not any(map(vocabulary.is_number, header))
    )


def _occurring(grid: Grid, texts: set[str]) -> set[str]:
    """Those that some cell seems to be. A pattern that starts with the text itself is quick."""
    edge = _edges(grid) + ' "'
    words = {text: re.escape(text) for text in texts}
    patterns = {
        text: re.compile(f"{word}(?<![^{edge}]{word})(?![^{edge}])".encode())
        for text, word in words.items()
    }
    found: set[str] = set()
    with grid.text.open("rb") as file:
        for block in blocks(file):
            found.update(
                text
                for text in texts - found
                if text.encode() in block and patterns[text].search(block)
            )
    return found


def list_grid(path: Location, text: Path, settings: Settings, copies: Copies) -> Grid | None:
    """A table of one column, if each line is a printed list and the whole is not JSON."""
    skip = settings.skip_rows or 0
    lines = _first_lines(text, skip)
    has_header = bool(lines) and vocabulary.names_item_list(lines[0])
    lines = lines[has_header:]
    if not printed.are_lists(lines, None):
        return None
    if not has_header and all(map(_is_json, lines)):
        return None
    with text.open(encoding="utf-8") as file:
        rows = ([line.strip()] for line in islice(file, skip, None) if line.strip())
        copy = copies.write_csv(chain([["items"]], islice(rows, has_header, None)))
    return Grid(path, copy, ",", original=text)


def _is_json(line: str) -> bool:
    try:
        json.loads(line)
    except (ValueError, RecursionError):
        return False
    return True
