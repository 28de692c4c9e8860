"""Writes a result in the format, and to the place, that the user chose."""

import shutil
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from imsc_sql.cli.output import formats, messages
from imsc_sql.cli.output.destinations import replacement_of, write_lines
from imsc_sql.cli.output.rows import Result, write_parquet
from imsc_sql.display import tables
from imsc_sql.display.escapes import visible
from imsc_sql.results import Row, rows_of

FORMATS = ("table", "csv", "json", "parquet", "xlsx")
BINARY_FORMATS = {"parquet": "Parquet", "xlsx": "A workbook"}


@dataclass(frozen=True)
class Output:
    format: str | None = None
    """None when the user chose none: a table, or the command's own summary."""
    path: Path | None = None
    is_exact: bool = False
    is_full: bool = False
    screen_rows: int = tables.SCREEN_ROWS
    how_to_see_all: str = "Add --full to see everything."
    keeps_order: bool = False
    """The user chose the columns, so they are rearranged only if the screen cannot hold them."""

    @property
    def is_on_screen(self) -> bool:
        return self.path is None and sys.stdout.isatty()

    def write(self, result: Result, is_record: bool = False) -> bool:
        """Returns whether there were rows. A record is a result that always has one."""
        if self.format == "parquet":
            with replacement_of(self.path) as new_file, messages.progress():
                return write_parquet(result, new_file) > 0
        with messages.progress():
            # A query that fails does so here, before anything is written.
            rows = rows_of(result)
            first = list(islice(rows, 1))
        if self.format == "xlsx":
            from imsc_sql.cli.output.workbooks import write_workbook

            with replacement_of(self.path) as new_file, messages.progress():
                write_workbook(result.columns, chain(first, rows), new_file, self.keeps_order)
        else:
            write_lines(self._lines(result.columns, chain(first, rows), is_record), self.path)
        return bool(first)

    def _lines(self, columns: Sequence[str], rows: Iterator[Row], is_record: bool) -> Iterator[str]:
        if self.format == "json":
            return (formats.json_objects if is_record else formats.json_lines)(columns, rows)
        if self.format == "csv":
            lines = formats.csv_lines(columns, rows, self.is_exact)
            return (visible(line, keep="\n") for line in lines) if self.is_on_screen else lines
        if is_record:
            return tables.record(columns, next(rows))
        if self.is_full or not self.is_on_screen:
            return tables.whole_table(columns, rows)
        width = shutil.get_terminal_size().columns
        return tables.screen_table(
            columns, rows, width, self.screen_rows, self.how_to_see_all, self.keeps_order
        )
