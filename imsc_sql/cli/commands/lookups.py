"""The commands that read. When a reader finds nothing, standard error says why."""

import inspect
from collections.abc import Mapping
from typing import Any

import click

import imsc_sql
from imsc_sql.api.emptiness import why_empty
from imsc_sql.cli import flags
from imsc_sql.cli.databases import opened
from imsc_sql.cli.output import messages
from imsc_sql.cli.output.printer import Output
from imsc_sql.cli.output.rows import Records
from imsc_sql.readers.interface import READERS


def _reader_command(reader: str) -> click.Command:
    """Its flags are the reader's options, and its help is the first line of the function's."""
    summary = (inspect.getdoc(getattr(imsc_sql, reader)) or "").partition("\n")[0]
    short = f"{summary.partition(':')[0].rstrip('.')}."

    @click.command(flags.dashed(reader), help=summary, short_help=short)
    @flags.model
    @flags.of_options(READERS[reader].values())
    @flags.output
    def read(database: str, name: str, output: Output, **options: Any) -> None:
        with opened(database, "read") as con:
            show(reader, con, name, flags.given(options), output)

    return read


READER_COMMANDS = [_reader_command(reader) for reader in READERS]


@click.command()
@flags.database
@flags.output
def models(database: str, output: Output) -> None:
    """List the models in a database."""
    with opened(database, "read") as con:
        if not output.write(imsc_sql.models(con)):
            messages.say("No models. Create one with `imsc maintain`.")


@click.command()
@flags.model
@flags.output
def describe(database: str, name: str, output: Output) -> None:
    """Print a model's source and all its settings."""
    with opened(database, "read") as con:
        settings = imsc_sql.describe(con, name)
    output.write(Records(list(settings), [settings]), is_record=True)


def show(reader: str, con: Any, name: str, filters: Mapping[str, Any], output: Output) -> None:
    if not output.write(getattr(imsc_sql, reader)(con, name, **filters)):
        messages.say(why_empty(reader, con, name, filters, lambda key: f"--{flags.dashed(key)}"))
