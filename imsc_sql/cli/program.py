"""What all commands share: help, --trace, and the way a failure becomes an exit code."""

from collections.abc import Mapping, Sequence
from typing import Any

import click
import duckdb

from imsc_sql.cli import messages
from imsc_sql.errors import ImscError

FAILED = 1
MISUSED = 2
INTERRUPTED = 130

# What a user can cause. Anything else is a bug, and keeps its traceback.
USER_ERRORS = (ImscError, duckdb.Error, OSError)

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
        click.version_option(
            package_name="imsc-sql", message=f"imsc %(version)s (DuckDB {duckdb.__version__})"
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

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with messages.showing_warnings():
                return super().invoke(ctx)
        except click.UsageError as error:
            # Click quotes the arguments, and one may be a URL with a password.
            raise click.UsageError(messages.safe(error.format_message()), error.ctx) from None
        except KeyboardInterrupt:
            messages.say("Interrupted.")
            ctx.exit(INTERRUPTED)
        except USER_ERRORS as error:
            messages.complain(error)
            ctx.exit(FAILED)


def _start_trace(ctx: click.Context, _: click.Parameter, is_wanted: bool) -> None:
    if is_wanted and not ctx.meta.get(__name__):
        ctx.meta[__name__] = True  # The flag may stand both before and after the command.
        ctx.find_root().with_resource(messages.tracing())
