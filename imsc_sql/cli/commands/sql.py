"""The commands that bring imsc to SQL: a shell, the pure-SQL edition, and PostgreSQL's function."""

import sys
from dataclasses import replace
from pathlib import Path

import click

import imsc_sql
from imsc_sql.cli import flags
from imsc_sql.cli.databases import MEMORY, is_postgres, opened
from imsc_sql.cli.output import messages
from imsc_sql.cli.output.destinations import OutputFile, refuse_to_overwrite, write_lines
from imsc_sql.cli.output.printer import BINARY_FORMATS, Output
from imsc_sql.errors import ImscError


@click.command()
@click.argument("database", default=MEMORY)
@click.option("-c", "--command", multiple=True, metavar="SQL", help="Run this. May be repeated.")
@click.option("-f", "--file", multiple=True, metavar="FILE", help="Run a file. May be repeated.")
@click.option("--read-only", is_flag=True, help="Open the database read-only.")
@flags.wait
@flags.output
def sql(
    database: str, command: list[str], file: list[str], read_only: bool, output: Output
) -> None:
    """Run SQL in DuckDB with maintain() loaded, or open a prompt.

    Runs each -f and then each -c, or else standard input, and stops at the first error. With no
    DATABASE it works in memory.
    """
    from imsc_sql.cli.shell.interpreter import Interpreter

    if is_postgres(database):
        raise click.UsageError("This is for DuckDB. On PostgreSQL use `imsc install`, then psql.")
    if output.format in BINARY_FORMATS and output.path is None:
        kind = BINARY_FORMATS[output.format]
        raise click.UsageError(f"A script may have several results. {kind} needs --output FILE.")
    refuse_to_overwrite(output.path, file)
    scripts: list[tuple[str, str | None]] = [
        *((_decode(Path(name).read_bytes(), name), name) for name in file),
        *((text, None) for text in command),
    ]
    if not scripts and not sys.stdin.isatty():
        # Read before the database is locked, as another imsc may be filling the pipe from it.
        scripts = [(_decode(sys.stdin.buffer.read(), "standard input"), "standard input")]

    with opened(database, "read" if read_only else "create") as con:
        interpreter = Interpreter(imsc_sql.load(con), replace(output, keeps_order=True))
        if not scripts:
            from imsc_sql.cli.shell.prompt import converse

            converse(interpreter)
        for text, name in scripts:
            if not interpreter.has_ended:
                interpreter.run_script(text.splitlines(keepends=True), name)


def _decode(script: bytes, name: str) -> str:
    try:
        return script.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise ImscError(f"The SQL in {name} is not UTF-8. Save it in that encoding.") from error


@click.command()
@click.option("-o", "--output", type=OutputFile(), help="Write to this file.")
def macros(output: Path | None) -> None:
    """Print the pure-SQL edition, for a DuckDB client with no Python."""
    from imsc_sql.sql_api import standalone

    write_lines([standalone.macros().rstrip()], output)


@click.command()
@click.argument("url")
def install(url: str) -> None:
    """Install imsc.maintain() in a PostgreSQL database that has PL/Python."""
    if not is_postgres(url):
        raise click.UsageError("URL must start postgresql://. DuckDB needs no installing.")
    with opened(url, "write") as con:
        imsc_sql.load(con)
    messages.announce("Installed imsc.maintain()")
