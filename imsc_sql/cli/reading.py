"""The commands that read a model. When one finds nothing, it says why on standard error."""

from collections.abc import Mapping
from typing import Any

import click

import imsc_sql
from imsc_sql.cli import emptiness, messages, options
from imsc_sql.cli.databases import opened
from imsc_sql.cli.output import Output, output_options


@click.command()
@options.model
@options.rule_filters
@options.order_by
@options.top
@output_options
def rules(database: str, name: str, output: Output, **flags: Any) -> None:
    """Print a model's association rules."""
    with opened(database, "read") as con:
        show_rules(con, name, options.given(flags), output)


def show_rules(con: Any, name: str, filters: Mapping[str, Any], output: Output) -> None:
    if not output.write(imsc_sql.rules(con, name, **filters)):
        messages.say(emptiness.of_rules(con, name, filters))


@click.command()
@options.model
@options.itemset_filters
@options.top
@output_options
def itemsets(database: str, name: str, output: Output, **flags: Any) -> None:
    """Print a model's frequent itemsets."""
    with opened(database, "read") as con:
        show_itemsets(con, name, options.given(flags), output)


def show_itemsets(con: Any, name: str, filters: Mapping[str, Any], output: Output) -> None:
    if not output.write(imsc_sql.itemsets(con, name, **filters)):
        messages.say(emptiness.of_itemsets(con, name, filters))


@click.command()
@options.model
@click.argument("items", nargs=-1, required=True)
@options.min_confidence
@options.top
@output_options
def recommend(database: str, name: str, items: list[str], output: Output, **flags: Any) -> None:
    """Rank what to offer with a basket of ITEMS."""
    with opened(database, "read") as con:
        if not output.write(imsc_sql.recommend(con, name, list(items), **options.given(flags))):
            messages.say(emptiness.of_recommendations(con, name, list(items)))


@click.command()
@options.model
@click.option("--run", type=int, metavar="N", help="The run; the last by default.")
@output_options
def changes(database: str, name: str, output: Output, **flags: Any) -> None:
    """Print the itemsets that a run made frequent, or no longer frequent."""
    with opened(database, "read") as con:
        if not output.write(imsc_sql.changes(con, name, **options.given(flags))):
            messages.say("No changes: no itemset became frequent in that run, or ceased to be.")


@click.command()
@options.model
@output_options
def runs(database: str, name: str, output: Output) -> None:
    """List a model's runs."""
    with opened(database, "read") as con:
        output.write(imsc_sql.runs(con, name))


@click.command()
@options.database
@output_options
def models(database: str, output: Output) -> None:
    """List the models in a database."""
    with opened(database, "read") as con:
        if not output.write(imsc_sql.models(con)):
            messages.say("No models. Create one with `imsc maintain`.")
