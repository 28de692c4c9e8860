"""The commands that make a file: a report, or synthetic baskets."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import imsc_sql
from imsc_sql import domains
from imsc_sql.cli import flags
from imsc_sql.cli.databases import MEMORY, opened
from imsc_sql.cli.output import messages
from imsc_sql.cli.output.destinations import OutputFile, refuse_to_overwrite, replacement_of
from imsc_sql.engines import engine_for
from imsc_sql.errors import ImscError
from imsc_sql.readers.interface import READERS

_RULE_FILTERS = {name: option for name, option in READERS["rules"].items() if name != "top"}


class _ReportCommand(click.Command):
    """Has those flags of `rules` that report() takes. Asking means a slow import, so it is late."""

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        lacking = _RULE_FILTERS.keys() - inspect.signature(imsc_sql.report).parameters
        return [each for each in super().get_params(ctx) if each.name not in lacking]


@click.command(cls=_ReportCommand)
@flags.model
@click.argument("file", type=OutputFile(), required=False)
@click.option("-o", "--output", type=OutputFile(), help="The same as FILE.")
@click.option("--title", help="The heading of the page.")
@flags.of_options(_RULE_FILTERS.values())
@click.option(
    "--top",
    type=flags.Value(domains.WHOLE, takes_none=True),
    metavar="N",
    help="Keep the N rules of highest lift: 100,000 by default, or none.",
)
def report(
    database: str, name: str, file: Path | None, output: Path | None, **options: Any
) -> None:
    """Write a model as one HTML file that works offline.

    FILE is report.html by default.
    """
    paths = [*flags.given({"file": file, "output": output}).values()] or [Path("report.html")]
    if len(paths) > 1 or None in paths:
        raise click.UsageError("Name one file for the report, as FILE or with --output.")
    (path,) = paths
    refuse_to_overwrite(path, [database])
    with opened(database, "read") as con, messages.progress():
        imsc_sql.report(con, name, path, **flags.given(options))
    messages.announce(f"Wrote {path}")


def _write_fimi(rows: Any, path: str) -> None:
    baskets = rows.aggregate("basket, string_agg(item, ' ' order by item) as line", "basket")
    baskets.order("basket").project("line").write_csv(path, header=False)


_WRITERS: dict[str, Callable[[Any, str], None]] = {
    ".csv": lambda rows, path: rows.write_csv(path),
    ".parquet": lambda rows, path: rows.write_parquet(path),
    ".dat": _write_fimi,
}
_DATABASE_SUFFIXES = (".duckdb", ".db")


@click.command()
@click.argument("output", type=OutputFile())
@click.option("-D", "--baskets", default=100_000, help="How many baskets; 100,000 by default.")
@click.option("-T", "--basket-size", type=int, help="Their mean size; 10 by default.")
@click.option("-I", "--pattern-size", type=int, help="The mean size of a pattern; 4 by default.")
@click.option("-N", "--items", type=int, help="How many items; 1,000 by default.")
@click.option("-L", "--patterns", type=int, help="How many patterns; 2,000 by default.")
@click.option("--seed", type=int, help="The same seed gives the same rows; 0 by default.")
@click.option("--table", metavar="NAME", help="The new table in a database; baskets by default.")
@flags.wait
def generate(output: Path | None, baskets: int, table: str | None, **options: Any) -> None:
    """Write synthetic baskets, made by the Quest method.

    OUTPUT is a .csv, .parquet or .dat file, or a .duckdb database that gets a new table.
    """
    shape = flags.given(options)
    suffix = output.suffix.lower() if output else ".csv"
    if suffix in _DATABASE_SUFFIXES:
        _generate_table(str(output), table or "baskets", baskets, shape)
    elif suffix not in _WRITERS:
        raise click.UsageError("OUTPUT must end in .csv, .parquet, .dat or .duckdb.")
    elif table:
        raise click.UsageError("--table is for an OUTPUT that ends in .duckdb.")
    else:
        with (
            opened(MEMORY, "create") as con,
            replacement_of(output) as new_file,
            messages.progress(),
        ):
            _WRITERS[suffix](imsc_sql.generate(con, baskets, **shape), str(new_file))
    if output:
        messages.announce(f"Wrote {baskets:,} baskets to {output}")


def _generate_table(database: str, table: str, baskets: int, shape: dict[str, Any]) -> None:
    with opened(database, "create") as con, messages.progress():
        engine = engine_for(con)
        if engine.find_table(table):
            raise ImscError(f"There is already a table {table!r}. Name another with --table.")
        # A relation's create() loses the quotes in a name on DuckDB 1.4.
        con.register("imsc_generated", imsc_sql.generate(con, baskets, **shape))
        con.execute(f"create table {engine.quote(table)} as from imsc_generated").fetchall()
