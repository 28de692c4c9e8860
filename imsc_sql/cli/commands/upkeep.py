"""The commands that mine, check and drop models: one, or with --all each in turn."""

import sys
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import click

import imsc_sql
from imsc_sql import domains
from imsc_sql.cli import flags
from imsc_sql.cli.commands import lookups
from imsc_sql.cli.databases import MEMORY, opened
from imsc_sql.cli.exits import FAILED
from imsc_sql.cli.output import messages
from imsc_sql.cli.output.printer import Output
from imsc_sql.cli.output.rows import Records
from imsc_sql.errors import ImscError, counted
from imsc_sql.options import OPTIONS, maintain_options
from imsc_sql.readers.interface import READERS

SWITCHABLE = [flags.dashed(name) for name, option in OPTIONS.items() if option.is_switchable]

_FOR_LATER_RUNS = {"watermark", "reserve"}
_MINING = {
    name: option for name, option in OPTIONS.items() if not _FOR_LATER_RUNS & {name, option.needs}
}
# Where a reader has an option of the same name as one of maintain(), `mine` means the latter.
_FILTERS = {
    name: option
    for name, option in (READERS["rules"] | READERS["itemsets"]).items()
    if name not in _MINING
}


@click.command()
@flags.models
@flags.of_options(maintain_options().values())
@click.option(
    "--unset",
    type=click.Choice(SWITCHABLE),
    multiple=True,
    metavar="SETTING",
    help="Switch off a remembered setting, such as exclude. Repeat for several.",
)
@flags.output
def maintain(
    database: str, name: str | None, every: bool, unset: list[str], output: Output, **options: Any
) -> None:
    """Create the model NAME, or bring it up to date.

    The model remembers its settings, so a later call passes only what changes. Switch one off with
    the value `none`, as in `--max-size none`, or with --unset.
    """
    from imsc_sql.store.runs import summary_of

    _require_name_or_all(name, every)
    arguments = flags.given(options)
    for setting in set(unset):
        if setting.replace("-", "_") in arguments:
            raise click.UsageError(f"--{setting} and --unset {setting} contradict each other.")
        arguments[setting.replace("-", "_")] = None
    brings_data = "source" in arguments or "increment" in arguments
    if every and brings_data:
        raise click.UsageError("--source and --increment are for one model, not for --all.")

    with opened(database, "create" if brings_data else "write") as con:
        _for_models(
            con,
            name,
            lambda model: imsc_sql.maintain(con, model, **arguments),
            summary_of,
            output,
        )


@click.command()
@click.argument("source", type=flags.Value(domains.DATA))
@flags.of_options(_MINING.values())
@click.option("--itemsets", is_flag=True, help="Print the itemsets, not the rules.")
@flags.of_options(_FILTERS.values())
@flags.output
def mine(source: str, itemsets: bool, output: Output, **options: Any) -> None:
    """Print the rules of a file, in one shot and with no database.

    SOURCE is a file, a quoted glob, a SELECT over files, or - for standard input.
    """
    from imsc_sql.store.runs import figures_of

    reader, other = ("itemsets", "rules") if itemsets else ("rules", "itemsets")
    arguments = flags.given(options)
    filters = {name: arguments.pop(name) for name in _FILTERS if name in arguments}
    if strays := [name for name in filters if name not in READERS[reader]]:
        mend = "Leave out" if itemsets else "Add"
        raise click.UsageError(f"--{flags.dashed(strays[0])} is for {other}. {mend} --itemsets.")

    with opened(MEMORY, "create") as con:
        with messages.progress():
            run = imsc_sql.maintain(con, "baskets", source=source, reserve=0, **arguments)
        if sys.stderr.isatty():
            messages.say(figures_of(run))
        lookups.show(reader, con, run.model, filters, output)


@click.command()
@flags.models
@flags.output
def verify(database: str, name: str | None, every: bool, output: Output) -> None:
    """Compare a model with a fresh count. Exits 1 if they differ."""
    _require_name_or_all(name, every)

    def check(model: str) -> "imsc_sql.Verification":
        found = imsc_sql.verify(con, model)
        if not found:
            messages.say(
                f"Model {model!r} does not match its data. If the source is right, "
                "`imsc maintain` with --rebuild mends it."
            )
        return found

    with opened(database, "read") as con:
        _for_models(con, name, check, _verification_summary, output)


@click.command()
@flags.model
def drop(database: str, name: str) -> None:
    """Remove a model. Its source is left alone."""
    with opened(database, "write") as con:
        imsc_sql.drop(con, name)
    messages.announce(f"{name}: dropped")


def _require_name_or_all(name: str | None, every: bool) -> None:
    if every == (name is not None):
        raise click.UsageError("Give either the NAME of a model or --all.")


def _for_models(
    con: Any,
    name: str | None,
    job: Callable[[str], Any],
    summarise: Callable[[Any], str],
    output: Output,
) -> None:
    """`job` returns a dataclass, which is falsy for a failure. No name stands for every model."""

    def attempt(model: str, about: str = "") -> tuple[dict[str, Any], bool]:
        with messages.showing_warnings(about) as warnings, messages.progress():
            outcome = job(model)
        if output.format is None:
            messages.announce(summarise(outcome))
        noted = {"warnings": warnings} if warnings and output.format == "json" else {}
        return asdict(outcome) | noted, bool(outcome)

    def attempt_among_others(model: str) -> tuple[dict[str, Any], bool]:
        about = f" in model {model!r}"
        try:
            return attempt(model, about)
        except ImscError as error:
            messages.complain(error, about)
            return {"model": model, "error": messages.reason(error)}, False

    attempts = [attempt(name)] if name is not None else [*map(attempt_among_others, _names(con))]
    if output.format:
        records = [record for record, _ in attempts]
        columns = [*dict.fromkeys(key for record in records for key in record if key != "error")]
        if name is None:
            columns.append("error")
        output.write(Records(columns, records), is_record=name is not None)
    if not all(has_passed for _, has_passed in attempts):
        click.get_current_context().exit(FAILED)


def _names(con: Any) -> list[str]:
    names = [name for name, *_ in imsc_sql.models(con).fetchall()]
    if not names:
        raise ImscError("This database has no models. Create one with `imsc maintain`.")
    return names


def _verification_summary(found: "imsc_sql.Verification") -> str:
    if found:
        return (
            f"{found.model}: exact: {counted(found.itemsets, 'itemset')} in "
            f"{counted(found.baskets, 'basket')}"
        )
    if found.baskets == found.fresh_baskets and not found.missing + found.extra + found.miscounted:
        return f"{found.model}: differs from its source in some baskets, though in no itemset yet"
    return (
        f"{found.model}: differs from a fresh count: it has {counted(found.baskets, 'basket')} and "
        f"its data {found.fresh_baskets:,}; itemsets: {found.missing:,} missing, "
        f"{found.extra:,} extra, {found.miscounted:,} miscounted"
    )
