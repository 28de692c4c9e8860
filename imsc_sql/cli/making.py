"""The commands that make a file: a report, synthetic baskets, or the pure-SQL edition."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click
import duckdb

import imsc_sql
from imsc_sql.cli import messages, options
from imsc_sql.cli.databases import MEMORY, opened
from imsc_sql.cli.destinations import OutputFile, draft_of, refuse_to_overwrite, write_lines
from imsc_sql.engines import engine_for
from imsc_sql.errors import ImscError
from imsc_sql.sql_api import standalone


@click.command()
@options.model
@click.argument("file", type=OutputFile(), required=False)
@click.option("-o", "--output", type=OutputFile(), help="The same as FILE.")
@click.option("--title", help="The heading of the page.")
@options.rule_filters
@click.option(
    "--top",
    type=options.OrNone(click.INT),
    metavar="N",
    help="Keep the N rules of highest lift: 100,000 by default, or none.",
)
def report(database: str, name: str, file: Path | None, output: Path | None, **flags: Any) -> None:
    """Write a model as one HTML file that works offline.

    FILE is report.html by default.
    """
    paths = [*options.given({"file": file, "output": output}).values()] or [Path("report.html")]
    if len(paths) > 1 or None in paths:
        raise click.UsageError("Name one file for the report, as FILE or with --output.")
    (path,) = paths
    refuse_to_overwrite(path, [database])
    with opened(database, "read") as con, messages.progress():
        imsc_sql.report(con, name, path, **options.given(flags))
    messages.announce(f"Wrote {path}")


@click.command()
@click.option("-o", "--output", type=OutputFile(), help="Write to this file.")
def macros(output: Path | None) -> None:
    """Print the pure-SQL edition, for a DuckDB client with no Python."""
    write_lines([standalone.macros().rstrip()], output)


def _write_fimi(rows: duckdb.DuckDBPyRelation, path: str) -> None:
    baskets = rows.aggregate("basket, string_agg(item, ' ' order by item) as line", "basket")
    baskets.order("basket").project("line").write_csv(path, header=False)


_WRITERS: dict[str, Callable[[duckdb.DuckDBPyRelation, str], None]] = {
    ".csv": duckdb.DuckDBPyRelation.write_csv,
    ".parquet": duckdb.DuckDBPyRelation.write_parquet,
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
def generate(output: Path | None, baskets: int, table: str | None, **flags: Any) -> None:
    """Write synthetic baskets, made by the Quest method.

    OUTPUT is a .csv, .parquet or .dat file, or a .duckdb database that gets a new table.
    """
    shape = options.given(flags)
    suffix = output.suffix.lower() if output else ".csv"
    if suffix in _DATABASE_SUFFIXES:
        _generate_table(str(output), table or "baskets", baskets, shape)
    elif suffix not in _WRITERS:
        raise click.UsageError("OUTPUT must end in .csv, .parquet, .dat or .duckdb.")
    elif table:
        raise click.UsageError("--table is for an OUTPUT that ends in .duckdb.")
    else:
        with opened(MEMORY, "create") as con, draft_of(output) as draft, messages.progress():
            _WRITERS[suffix](imsc_sql.generate(con, baskets, **shape), str(draft))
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
