"""The commands that mine, check and drop models."""

import sys
from typing import Any

import click

import imsc_sql
from imsc_sql.cli import messages, options, reading, summaries
from imsc_sql.cli.batches import for_models, require_name_or_all
from imsc_sql.cli.databases import MEMORY, is_postgres, opened
from imsc_sql.cli.output import Output, output_options
from imsc_sql.verification import Verification


@click.command()
@options.models
@click.option(
    "--source",
    callback=options.dash_as_input,
    help="A table, view, SELECT, file, glob, or - for standard input. By default the table NAME.",
)
@click.option(
    "--increment", callback=options.dash_as_input, help="The same kinds, only added to the model."
)
@options.mining
@click.option(
    "--watermark",
    type=options.OrNone(click.STRING),
    metavar="COLUMN",
    help="A column that only grows: read only the rows from its last value on.",
)
@click.option("--reserve", metavar="SHARE", help="How far below the threshold to store, or auto.")
@click.option("--rebuild", is_flag=True, help="Mine again from nothing.")
@click.option(
    "--unset",
    type=click.Choice(options.SWITCHABLE),
    multiple=True,
    metavar="SETTING",
    help="Switch off a remembered setting, such as exclude. Repeat for several.",
)
@options.files
@output_options
def maintain(
    database: str, name: str | None, every: bool, unset: list[str], output: Output, **flags: Any
) -> None:
    """Create the model NAME, or bring it up to date.

    The model remembers its settings, so a later call passes only what changes. Switch one off with
    the value `none`, as in `--max-size none`, or with --unset.
    """
    require_name_or_all(name, every)
    arguments = options.given(flags)
    for setting in set(unset):
        if setting.replace("-", "_") in arguments:
            raise click.UsageError(f"--{setting} and --unset {setting} contradict each other.")
        arguments[setting.replace("-", "_")] = None
    brings_data = "source" in arguments or "increment" in arguments
    if every and brings_data:
        raise click.UsageError("--source and --increment are for one model, not for --all.")

    with opened(database, "create" if brings_data else "write") as con:
        for_models(
            con,
            name,
            lambda model: imsc_sql.maintain(con, model, **arguments),
            summaries.of_maintenance,
            output,
        )


@click.command()
@click.argument("source", callback=options.dash_as_input)
@options.mining
@options.files
@options.rule_filters
@options.order_by
@click.option("--itemsets", is_flag=True, help="Print the itemsets, not the rules.")
@options.itemset_filters
@options.top
@output_options
def mine(source: str, itemsets: bool, output: Output, **flags: Any) -> None:
    """Print the rules of a file, in one shot and with no database.

    SOURCE is a file, a quoted glob, a SELECT over files, or - for standard input.
    """
    wanted, other = reading.rules, reading.itemsets
    if itemsets:
        wanted, other = other, wanted
    arguments = options.given(flags)
    filters = {
        each.name: arguments.pop(each.name) for each in wanted.params if each.name in arguments
    }
    for stray in other.params:
        if stray.name in arguments:
            mend = "Leave out" if itemsets else "Add"
            raise click.UsageError(f"{stray.opts[0]} is for {other.name}. {mend} --itemsets.")

    with opened(MEMORY, "create") as con:
        with messages.progress():
            run = imsc_sql.maintain(con, "baskets", source=source, reserve=0, **arguments)
        if sys.stderr.isatty():
            messages.say(summaries.of_run(run))
        show = reading.show_itemsets if itemsets else reading.show_rules
        show(con, run.model, filters, output)


@click.command()
@options.models
@output_options
def verify(database: str, name: str | None, every: bool, output: Output) -> None:
    """Compare a model with a fresh count. Exits 1 if they differ."""
    require_name_or_all(name, every)

    def check(model: str) -> Verification:
        found = imsc_sql.verify(con, model)
        if not found:
            messages.say(
                f"Model {model!r} does not match its data. `imsc maintain` with --rebuild mends it."
            )
        return found

    with opened(database, "read") as con:
        for_models(con, name, check, summaries.of_verification, output)


@click.command()
@options.model
def drop(database: str, name: str) -> None:
    """Remove a model. Its source is left alone."""
    with opened(database, "write") as con:
        imsc_sql.drop(con, name)
    messages.announce(f"{name}: dropped")


@click.command()
@click.argument("url")
def install(url: str) -> None:
    """Install imsc.maintain() in a PostgreSQL database that has PL/Python."""
    if not is_postgres(url):
        raise click.UsageError("URL must start postgresql://. DuckDB needs no installing.")
    with opened(url, "write") as con:
        imsc_sql.load(con)
    messages.announce("Installed imsc.maintain()")
