"""The flags that several commands share. Each is an argument of the API, which checks its value."""

from collections.abc import Callable, Mapping
from typing import Any

import click
from click.core import ParameterSource

from imsc_sql.domains import LAYOUT
from imsc_sql.files.pipes import STANDARD_INPUT

Decorator = Callable[[Callable[..., None]], Callable[..., None]]

SWITCHABLE = (
    *("max-size", "exclude", "watermark", "event-time", "keep-last", "reserve", "separator"),
    *("date-format", "delimiter", "encoding", "header", "skip-rows", "sheet"),
)


class OrNone(click.ParamType):  # type: ignore[type-arg]
    """A value, or the word `none`."""

    def __init__(self, kind: Any) -> None:
        self._kind = kind
        self.name = kind.name

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return None if value == "none" else self._kind.convert(value, param, ctx)


def dash_as_input(_ctx: click.Context, _param: click.Parameter, source: str | None) -> str | None:
    return STANDARD_INPUT if source == "-" else source


def given(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Those that the user typed. The rest are left to the API's defaults and the model's memory."""
    source_of = click.get_current_context().get_parameter_source
    return {
        name: list(value) if isinstance(value, tuple) else value
        for name, value in arguments.items()
        if source_of(name) is ParameterSource.COMMANDLINE
    }


def _together(*decorators: Decorator) -> Decorator:
    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _flag(name: str, metavar: str, help: str, **details: Any) -> Decorator:
    return click.option(name, metavar=metavar, help=help, **details)


def _items(name: str, help: str) -> Decorator:
    return _flag(name, "ITEM", f"{help} Repeat for several.", multiple=True)


def _switchable(name: str, metavar: str, help: str, kind: Any = click.STRING) -> Decorator:
    return _flag(name, metavar, help, type=OrNone(kind))


database = click.argument("database")
model = _together(database, click.argument("name"))

models = _together(
    database,
    click.argument("name", required=False),
    click.option("--all", "every", is_flag=True, help="Every model, going on past a failure."),
)

mining = _together(
    _flag("--basket", "COLUMN", "The basket's key. Repeat for several.", multiple=True),
    _flag("--item", "COLUMN", "The column of items, or of lists of items."),
    click.option("--layout", type=click.Choice(LAYOUT.choices), help="Where it cannot be told."),
    _flag("--min-support", "SHARE", "The least share of baskets, such as 0.005 or 0.5%."),
    _flag("--min-count", "N", "The least number of baskets, in place of --min-support."),
    _switchable("--max-size", "N", "The longest itemset."),
    _items("--exclude", "An item to leave out."),
    _switchable("--event-time", "COLUMN", "The column that says when a row happened."),
    _switchable("--keep-last", "PERIOD", "A window back from the newest event: '90 days'."),
    _flag("--max-itemsets", "N", "Refuse to find more itemsets than this."),
)

files = _together(
    _switchable("--separator", "TEXT", "What divides the items when one cell holds several."),
    _switchable("--date-format", "FORMAT", "How times are spelled in text, such as %d/%m/%Y."),
    _switchable("--delimiter", "TEXT", "What divides the cells of a text file."),
    _switchable("--encoding", "NAME", "A text file's encoding, such as windows-1252."),
    click.option("--header/--no-header", help="Whether a file starts with its column names."),
    _switchable("--skip-rows", "N", "How many lines come before the header or data.", click.INT),
    _switchable("--sheet", "NAME", "The worksheet of an xlsx file."),
)

top = _flag("--top", "N", "Only the first N rows.", type=int)
min_confidence = _flag("--min-confidence", "SHARE", "Such as 0.25 or 25%; 0.5 by default.")

itemset_filters = _together(
    click.option(
        "--kind",
        type=click.Choice(["all", "closed", "maximal", "generators"]),
        help="Which itemsets; all by default.",
    ),
    _items("--contains", "Only itemsets with this item."),
)

rule_filters = _together(
    min_confidence,
    _flag("--min-lift", "NUMBER", "The least lift."),
    _switchable("--max-consequent", "N", "The most items on the right: 1 by default, or none."),
    _items("--antecedent", "Only rules with this item on the left."),
    _items("--consequent", "Only rules with this item on the right."),
    click.option("--non-redundant", is_flag=True, help="Drop rules that a simpler rule matches."),
    _flag("--max-p-value", "NUMBER", "The largest p-value of Fisher's exact test."),
    _switchable("--max-candidates", "N", "Refuse to test more candidate rules than this."),
)

order_by = _flag("--order-by", "MEASURE", "The column to rank by; lift by default.")
