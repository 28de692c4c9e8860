"""The program around the commands: its help, --version and --trace.

`imsc --help` needs only this module, so the rest is imported when a command is wanted.
"""

import atexit
import gc
from functools import cached_property
from typing import Any

import click

_HELP = """Association rules that live in your database and are kept exact, incrementally.

\b
  imsc mine groceries.csv --min-confidence 0.25
  imsc maintain shop.duckdb sales --basket order_id --item product --min-support 1%
  imsc rules shop.duckdb sales --top 10

DATABASE is a DuckDB file or a postgresql:// URL."""

_OVERVIEW = {
    "Mine": {
        "maintain": "Create a model, or bring it up to date.",
        "mine": "Print the rules of a file, with no database.",
    },
    "Read": {
        "highlights": "Print a short list of rules that are worth reading.",
        "rules": "Print the association rules.",
        "itemsets": "Print the frequent itemsets.",
        "recommend": "Rank what to offer with a basket.",
        "recommend-for": "Rank what to offer with each cart of a table.",
        "related": "Print what goes with some items, however rare.",
        "measure": "Count any rule, overall or per store or month.",
        "baskets": "Print the baskets that hold some items.",
        "changes": "Print the winners and losers of a run.",
        "report": "Write one HTML file that works offline.",
    },
    "Look after models": {
        "models": "List the models in a database.",
        "describe": "Print a model's source and settings.",
        "runs": "List a model's runs.",
        "verify": "Compare a model with a fresh count.",
        "drop": "Remove a model.",
    },
    "SQL": {
        "sql": "Run SQL with maintain() loaded, or open a prompt.",
        "macros": "Print the pure-SQL edition.",
        "install": "Install imsc.maintain() in PostgreSQL.",
    },
    "Test data": {"generate": "Write synthetic baskets."},
}
"""Written out, as asking the commands would mean importing them."""

_ARGUMENTS = "imsc.arguments"


class Program(click.Group):
    def __init__(self) -> None:
        version = click.Option(
            ["--version"],
            is_flag=True,
            is_eager=True,
            expose_value=False,
            callback=_show_version,
            help="Show the versions of imsc_sql and DuckDB.",
        )
        super().__init__(
            "imsc",
            params=[version, _TRACE],
            help=_HELP,
            epilog="Exit codes: 0 done, 1 failed, 2 bad usage, 130 interrupted.",
            context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
        )
        del self.commands  # For the property below.

    @cached_property
    def commands(self) -> dict[str, click.Command]:  # type: ignore[override]
        from imsc_sql.cli.commands import COMMANDS

        for command in COMMANDS:
            command.params.append(_TRACE)
        return {str(command.name): command for command in COMMANDS}

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        # As a process of its own. Imports make many objects and little garbage, and at the end
        # there is no need to look for any.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
        return super().__call__(*args, **kwargs)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(len(name) for section in _OVERVIEW.values() for name in section)
        for title, section in _OVERVIEW.items():
            with formatter.section(title):
                formatter.write_dl([(f"{name:{width}}", text) for name, text in section.items()])

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return super().get_command(ctx, cmd_name.replace("_", "-"))

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta[_ARGUMENTS] = list(args)
        try:
            return super().parse_args(ctx, args)
        except click.UsageError as error:
            from imsc_sql.cli.exits import write_json_failure

            write_json_failure(error, ctx.meta[_ARGUMENTS])
            raise

    def invoke(self, ctx: click.Context) -> Any:
        from imsc_sql.cli.exits import explaining_failures

        with explaining_failures(ctx.meta[_ARGUMENTS]):
            return super().invoke(ctx)


def _show_version(ctx: click.Context, _: click.Parameter, is_wanted: bool) -> None:
    if is_wanted:
        from importlib.metadata import version

        import duckdb

        click.echo(f"imsc {version('imsc-sql')} (DuckDB {duckdb.__version__})")
        ctx.exit()


def _start_trace(ctx: click.Context, _: click.Parameter, is_wanted: bool) -> None:
    if is_wanted and not ctx.meta.get(__name__):
        from imsc_sql.cli.output import messages

        ctx.meta[__name__] = True  # The flag may stand both before and after the command.
        ctx.find_root().with_resource(messages.tracing())


_TRACE = click.Option(
    ["--trace"],
    is_flag=True,
    expose_value=False,
    callback=_start_trace,
    help="Show each SQL statement, with its time, on standard error.",
)
