"""Flags: those made from the declared options of the API, and those for the database and output."""

import functools
import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from imsc_sql import domains
from imsc_sql.cli import databases
from imsc_sql.cli.output import messages
from imsc_sql.cli.output.destinations import OutputFile, refuse_to_overwrite
from imsc_sql.cli.output.printer import BINARY_FORMATS, FORMATS, Output
from imsc_sql.declaration import AnyOption
from imsc_sql.display.tables import SCREEN_ROWS
from imsc_sql.errors import listing
from imsc_sql.readers.interface import TABLE

Function = Callable[..., None]
Decorator = Callable[[Function], Function]

# What only Python can pass, as an option's help names it.
_PYTHON_SOURCES = re.compile(r"relation, data frame or list of lists")
_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400}
# The other commands only warn, as scripts may rely on their taking a flag's last value.
_REFUSING_REPEATS = {"highlights", "measure", "related", "baskets", "recommend-for"}


class Value(click.ParamType):  # type: ignore[type-arg]
    """The text of an option, which the API checks."""

    name = "text"

    def __init__(self, domain: domains.Domain, takes_none: bool = False) -> None:
        self.domain = domain
        self._takes_none = takes_none

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if value == "none" and self._takes_none:
            return None
        if value == "-" and self.domain is domains.DATA:
            return "/dev/stdin"
        if self.domain.type == "whole" and re.fullmatch("[0-9]{1,18}", str(value)):
            return int(value)
        return value


class Seconds(click.ParamType):  # type: ignore[type-arg]
    """A period such as '5 minutes' or 5m, in seconds."""

    name = "period"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if match := re.fullmatch(r"(\d+(?:\.\d+)?) *([a-z]*)", value.strip().lower()):
            amount, written = match.groups()
            for unit, seconds in _SECONDS.items():
                if written in ("", unit[0], unit[:3], unit, f"{unit}s"):
                    return float(amount) * seconds
        raise click.BadParameter(f"{value!r} is not a period such as 30s, '5 minutes' or 1h.")


def dashed(name: str) -> str:
    return name.replace("_", "-")


def of_options(options: Iterable[AnyOption]) -> Decorator:
    """A flag for each option, or an argument if it is required."""
    return _together(*map(_of_option, options))


def _of_option(option: AnyOption) -> Decorator:
    domain, flag = option.domain, f"--{dashed(option.name)}"
    # In a list, `none` is an item like any other.
    kind: Any = Value(domain, takes_none=option.is_switchable and not domain.is_list)
    if domain.choices and not option.is_switchable:
        kind = click.Choice(domain.choices)
    if option.is_required:
        count = -1 if domain.is_list else 1
        return click.argument(option.name, type=kind, nargs=count, required=True)
    if domain.type == "boolean":
        both = f"{flag}/--no-{dashed(option.name)}"
        spelling = flag if option.default is False else both
        return click.option(spelling, is_flag=True, help=_help(option))
    declare = functools.partial(click.option, multiple=True) if domain.is_list else _single
    return declare(flag, type=kind, metavar=domain.placeholder, help=_help(option))


def _single(*names: str, **details: Any) -> Decorator:
    """A flag that takes one value. Left to itself, click drops all but the last in silence."""
    return click.option(*names, multiple=True, callback=_only_value, **details)


def _only_value(ctx: click.Context, flag: click.Parameter, values: tuple[Any, ...]) -> Any:
    if len(set(values)) > 1:
        problem = f"{flag.opts[-1]} takes one value, but was given {listing(map(str, values))}."
        if ctx.command.name in _REFUSING_REPEATS:
            raise click.UsageError(f"{problem} Run the command once for each.")
        messages.say(f"Warning: {problem} Only the last is used.")
    return values[-1] if values else None


def _help(option: AnyOption) -> str:
    text = _PYTHON_SOURCES.sub("or - for standard input", option.help)
    sentences = [re.sub(r"\bNone\b", "none", text).replace("`name`", "NAME")]
    if option.domain.is_list:
        sentences.append("Repeat for several.")
    if choices := [choice for choice in option.domain.choices if f"'{choice}'" not in text]:
        sentences.append(f"One of {', '.join(choices)}.")
    if type(option.default) in (str, int, float):
        sentences.append(f"By default {option.default}.")
    return " ".join(sentences)


def given(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Those that the user typed. The rest are left to the API's defaults and the model's memory."""
    source_of = click.get_current_context().get_parameter_source
    return {
        name: list(value) if isinstance(value, tuple) else value
        for name, value in arguments.items()
        if source_of(name) is ParameterSource.COMMANDLINE
    }


def _together(*decorators: Decorator) -> Decorator:
    def decorate(command: Function) -> Function:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _keep_wait(ctx: click.Context, _: click.Parameter, seconds: float | None) -> None:
    ctx.meta[databases.WAIT] = seconds


wait = click.option(
    "--wait",
    type=Seconds(),
    expose_value=False,
    callback=_keep_wait,
    help="Wait so long for a DuckDB file that is locked, such as 30s or '5 minutes'.",
)
database = _together(click.argument("database"), wait)
model = _together(database, click.argument("name"))
models = _together(
    database,
    click.argument("name", required=False),
    click.option("--all", "every", is_flag=True, help="Every model, going on past a failure."),
)


def output(command: Function) -> Function:
    """Gives a command the flags for output, as one argument `output`."""

    @_single(
        "--format",
        type=click.Choice(FORMATS, case_sensitive=False),
        help="By default a table, or what the name of --output says.",
    )
    @_single("-o", "--output", "path", type=OutputFile(), help="Write to this file.")
    @click.option("--exact", is_flag=True, help="CSV for programs: leave formulas as they are.")
    @click.option("--full", is_flag=True, help="Do not cut a table to fit the terminal.")
    @functools.wraps(command)
    def with_output(
        format: str | None, path: Path | None, exact: bool, full: bool, **arguments: Any
    ) -> None:
        refuse_to_overwrite(path, map(arguments.get, _inputs()))
        if path and not format:
            format = _format_of(path)
        top = arguments.get("top")
        output = Output(format, path, exact, full, top if isinstance(top, int) else SCREEN_ROWS)
        if format in BINARY_FORMATS and output.is_on_screen:
            raise click.UsageError(
                f"{BINARY_FORMATS[format]} is not for a terminal. Add --output FILE."
            )
        command(output=output, **arguments)

    return with_output


def _format_of(path: Path) -> str:
    ending = path.suffix.lower().removeprefix(".")
    if ending in ("", "txt"):
        return "table"
    if ending not in FORMATS:
        raise click.UsageError(
            f"No format is known for the ending of {path.name!r}. Use .csv, .json, .parquet, .xlsx "
            "or .txt, or say which to write with --format."
        )
    return ending


def _inputs() -> list[str]:
    """The command's parameters that may name a file which it reads."""
    return [
        str(each.name)
        for each in click.get_current_context().command.params
        if each.name == "database"
        or (isinstance(each.type, Value) and each.type.domain in (domains.DATA, TABLE))
    ]
