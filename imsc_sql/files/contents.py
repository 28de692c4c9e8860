"""Reads each file by what it holds, and makes one table of them all."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path

from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError, warn
from imsc_sql.files import arff, dialects, records
from imsc_sql.files.copies import Copies
from imsc_sql.files.grids import Grid, delimited_grid
from imsc_sql.files.locations import Files, Location, as_glob, reaching
from imsc_sql.files.parts import Part, stack
from imsc_sql.files.pipes import drain
from imsc_sql.files.plaintext import plain_text, start_of
from imsc_sql.files.receipts import new_parts, warn_of_copies
from imsc_sql.files.scans import Scans, read_grids
from imsc_sql.files.spreadsheets import sheet_grid
from imsc_sql.settings import Settings
from imsc_sql.templates import Table

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class Contents:
    table: Table
    parts: list[Part]
    """The same rows, file by file. There are none if all the files are empty."""
    is_bare: bool
    """They have no columns, only a basket on each line."""
    is_text: bool
    null_words: list[str]
    """Words such as NA that some cell seems to be."""

    def line_of(self, column: str, cell: str) -> str | None:
        """Where a column first has this cell, as a message says that."""
        for part in self.parts:
            if part.body and column in part.names:
                at = part.names.index(column)
                for line, cells in part.body.rows():
                    if cells[at : at + 1] == [cell]:
                        return f"line {line} of {part.path.name!r}"
        return None

    def numbered(
        self, engine: Engine, keys: list[str], taken: Collection[str], copies: Copies
    ) -> tuple[Table, list[str]]:
        """The rows of the files that were not `taken` before, and a receipt for each such file.

        The two `keys` are new columns, for a row's file and its position there.
        """
        parts = [
            replace(part, contents=part.contents or _download(engine, part.path, copies))
            for part in self.parts
        ]
        parts, receipts = new_parts(parts, taken)
        # The whole gives no rows, only every column, whichever of the files are left.
        members: list[tuple[Table, str]] = [(engine.select(self.table, where="false"), "")]
        members += [(part.table, str(part.path)) for part in parts]
        file, row = keys
        tables: list[Table] = [
            engine.step("files/numbered", table=table, path=path, file=file, row=row)
            for table, path in members
        ]
        return stack(engine, tables), receipts


def open_files(engine: Engine, files: Files, settings: Settings, copies: Copies) -> Contents:
    stored = {path: _at_hand(engine, path, copies) for path in files.paths}
    opened = [_open_file(engine, path, data, settings, copies) for path, data in stored.items()]
    grids = [file for file in opened if isinstance(file, Grid) and file.head]
    typed = [file for file in opened if isinstance(file, Part)]
    if grids and typed:
        raise ImscError(
            f"The files {str(grids[0].path)!r} and {str(typed[0].path)!r} are of different kinds. "
            "Narrow the glob to one of them."
        )
    if grids:
        scans = read_grids(engine, grids, settings, copies)
    elif typed:
        scans = Scans(typed, [part.table for part in typed])
    else:
        warn(f"There is nothing in {files.pattern!r}, so it gives no baskets.")
        scans = Scans([], [engine.step("files/nothing")], is_bare=True)
    warn_of_copies(scans.parts)
    is_text = not typed or not all(records.is_parquet(*pair) for pair in stored.items())
    null_words = list(dict.fromkeys(word for grid in grids for word in grid.null_words))
    return Contents(stack(engine, scans.tables), scans.parts, scans.is_bare, is_text, null_words)


def _at_hand(engine: Engine, path: Location, copies: Copies) -> Path | None:
    """A local file with the bytes of `path`. None for remote Parquet, which is read in place."""
    if path.is_pipe:
        return drain(Path(path.text), copies)
    if path.is_url:
        return None if records.is_parquet(path, None) else _download(engine, path, copies)
    return Path(path.text)


def _download(engine: Engine, url: Location, copies: Copies) -> Path:
    with reaching(url.text):
        rows = engine.rows("files/download", url=as_glob(url))
    if not rows:
        raise ImscError(f"There is no file {url.text!r}. Check the URL; end a folder's with '/'.")
    copy = copies.new_path()
    copy.write_bytes(rows[0][0])
    return copy


def _open_file(
    engine: Engine, path: Location, data: Path | None, settings: Settings, copies: Copies
) -> Grid | Part:
    if data is None or records.is_parquet(path, data):
        return records.open_parquet(engine, path, data)
    if start_of(data).startswith(_WORKBOOK_MARKS):
        return dialects.in_ordinary_form(sheet_grid(path, data, settings, copies), settings, copies)
    text = plain_text(path, data, settings, copies)
    if not records.is_surely_json(path, text):
        if arff.is_arff(text):
            return arff.open_arff(engine, path, text, settings, copies)
        if grid := dialects.list_grid(path, text, settings, copies):
            return grid
    if records.is_json(path, text):
        return records.open_json(engine, path, text)
    return dialects.in_ordinary_form(delimited_grid(path, text, settings), settings, copies)
