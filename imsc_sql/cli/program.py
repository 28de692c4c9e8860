"""What all commands share: help, --trace, and the way a failure becomes an exit code."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import pairwise, takewhile
from typing import Any

import click
from click.exceptions import Exit

from imsc_sql.cli.output import messages
from imsc_sql.cli.output.destinations import write_lines
from imsc_sql.cli.output.formats import as_json
from imsc_sql.errors import ImscError

FAILED = 1
MISUSED = 2
INTERRUPTED = 130

_ARGUMENTS = "imsc.arguments"

_HELP = """Association rules that live in your database and are kept exact, incrementally.

\b
  imsc mine groceries.csv --min-support 0.5% --min-confidence 0.25
  imsc maintain shop.duckdb sales --basket order_id --item product --min-support 1%
  imsc rules shop.duckdb sales --top 10

DATABASE is a DuckDB file or a postgresql:// URL."""


class Program(click.Group):
    def __init__(self, sections: Mapping[str, Sequence[click.Command]]) -> None:
        super().__init__(
            "imsc",
            [command for commands in sections.values() for command in commands],
            help=_HELP,
            epilog=f"Exit codes: 0 done, {FAILED} failed, {MISUSED} bad usage, "
            f"{INTERRUPTED} interrupted.",
            context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
        )
        self._sections = sections
        click.option(
            "--version",
            is_flag=True,
            is_eager=True,
            expose_value=False,
            callback=_show_version,
            help="Show the versions of imsc_sql and DuckDB.",
        )(self)
        for command in [self, *self.commands.values()]:
            click.option(
                "--trace",
                is_flag=True,
                expose_value=False,
                callback=_start_trace,
                help="Show each SQL statement, with its time, on standard error.",
            )(command)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        for title, commands in self._sections.items():
            with formatter.section(title):
                formatter.write_dl(
                    [(f"{each.name:{width}}", each.get_short_help_str(80)) for each in commands]
                )

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return super().get_command(ctx, cmd_name.replace("_", "-"))

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta[_ARGUMENTS] = list(args)
        with _failing_in_json(ctx):
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with messages.showing_warnings(), _failing_in_json(ctx):
                return super().invoke(ctx)
        except Exit:
            raise
        except click.UsageError as error:
            # Click quotes the arguments, and one may be a URL with a password.
            raise click.UsageError(messages.safe(error.format_message()), error.ctx) from None
        except KeyboardInterrupt:
            messages.say("Interrupted.")
            ctx.exit(INTERRUPTED)
        except user_errors() as error:
            messages.complain(error)
            ctx.exit(FAILED)


def user_errors() -> tuple[type[Exception], ...]:
    """What a user can cause. Anything else is a bug, and keeps its traceback."""
    import duckdb

    return ImscError, duckdb.Error, OSError


@contextmanager
def _failing_in_json(ctx: click.Context) -> Iterator[None]:
    """Under --format json, a failure goes to standard output too.

    The arguments are read as they were typed, because the failure may be that they do not parse.
    """
    try:
        yield
    except Exit:
        raise
    except (Exception, KeyboardInterrupt) as error:
        typed = takewhile(lambda argument: argument != "--", ctx.meta[_ARGUMENTS])
        words = [word for each in typed for word in _flag_and_value(each)]
        formats = [value.lower() for flag, value in pairwise(words) if flag == "--format"]
        if formats[-1:] == ["json"]:
            failure = {"error": messages.reason(error)}
            with suppress(OSError):  # Writing may be what failed.
                write_lines(
                    [as_json([{"model": None, **failure}] if "--all" in words else failure)]
                )
        raise


def _flag_and_value(argument: str) -> list[str]:
    return argument.split("=", 1) if argument.startswith("--") else [argument]


def _show_version(ctx: click.Context, _: click.Parameter, is_wanted: bool) -> None:
    if is_wanted:
        from importlib.metadata import version

        import duckdb

        messages.announce(f"imsc {version('imsc-sql')} (DuckDB {duckdb.__version__})")
        ctx.exit()


def _start_trace(ctx: click.Context, _: click.Parameter, is_wanted: bool) -> None:
    if is_wanted and not ctx.meta.get(__name__):
        ctx.meta[__name__] = True  # The flag may stand both before and after the command.
        ctx.find_root().with_resource(messages.tracing())
