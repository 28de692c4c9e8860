"""--format and --output: writes a result as the user asked."""

import functools
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any

import click

from imsc_sql.cli import formats, messages, tables
from imsc_sql.cli.destinations import OutputFile, draft_of, refuse_to_overwrite, write_lines
from imsc_sql.cli.escaping import visible
from imsc_sql.cli.results import Result, Row, rows_of, write_parquet

FORMATS = ("table", "csv", "json", "parquet")

_INPUTS = ("database", "source", "increment")


@dataclass(frozen=True)
class Output:
    format: str | None = None
    """None when the user chose none: a table, or the command's own summary."""
    path: Path | None = None
    is_exact: bool = False
    is_full: bool = False
    screen_rows: int = tables.SCREEN_ROWS
    how_to_see_all: str = "Add --full to see everything."

    @property
    def is_on_screen(self) -> bool:
        return self.path is None and sys.stdout.isatty()

    def write(self, result: Result, is_record: bool = False) -> bool:
        """Returns whether there were rows. A record is a result that always has one."""
        if self.format == "parquet":
            with draft_of(self.path) as draft, messages.progress():
                return write_parquet(result, draft) > 0
        with messages.progress():
            # A query that fails does so here, before anything is written.
            rows = rows_of(result)
            first = list(islice(rows, 1))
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
        return tables.screen_table(columns, rows, width, self.screen_rows, self.how_to_see_all)


def output_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the flags for output, as one argument `output`."""

    @click.option(
        "--format",
        type=click.Choice(FORMATS, case_sensitive=False),
        help="By default a table, or what the name of --output says.",
    )
    @click.option("-o", "--output", "path", type=OutputFile(), help="Write to this file.")
    @click.option("--exact", is_flag=True, help="CSV for programs: leave formulas as they are.")
    @click.option("--full", is_flag=True, help="Do not cut a table to fit the terminal.")
    @functools.wraps(command)
    def with_output(
        format: str | None, path: Path | None, exact: bool, full: bool, **arguments: Any
    ) -> None:
        refuse_to_overwrite(path, map(arguments.get, _INPUTS))
        if path and not format:
            suffix = path.suffix.lower().removeprefix(".")
            format = suffix if suffix in FORMATS else "table"
        output = Output(format, path, exact, full, arguments.get("top") or tables.SCREEN_ROWS)
        if format == "parquet" and output.is_on_screen:
            raise click.UsageError("Parquet is not for a terminal. Add --output FILE.")
        command(output=output, **arguments)

    return with_output
