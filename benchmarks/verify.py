"""python -m benchmarks.verify: the time of verify() over that of a first mine, on DuckDB."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import click
import duckdb

import imsc_sql
from benchmarks import data
from benchmarks.harness import CACHE, duration, machine, markdown_table, quest_file, timed

_DATA = Path(__file__).parents[2] / "shared" / "data"


def measure(file: Path, support: float, repeats: int) -> list[str]:
    """The best of each, every time in a new database."""
    mining, verifying = [], []
    for _ in range(repeats):
        with TemporaryDirectory(dir=CACHE) as folder:
            path = Path(folder, "sales.duckdb")
            with duckdb.connect(path) as con:
                con.execute("set enable_progress_bar = false")
                con.read_parquet(str(file)).select("basket, item").create("sales")
                con.execute("checkpoint")
                options = {"basket": "basket", "item": "item", "min_support": support}
                mining.append(timed(imsc_sql.maintain, con, "sales", **options)[0])
                seconds, verdict = timed(imsc_sql.verify, con, "sales")
        if not verdict:
            raise click.ClickException(f"The model is wrong: {verdict}")
        verifying.append(seconds)
    mine, verify = min(mining), min(verifying)
    return [f"{verdict.itemsets:,}", duration(mine), duration(verify), f"{verify / mine:.2f}"]


@click.command()
@click.option("--baskets", default=1_000_000, help="Of the Quest data.")
@click.option("--data", "folder", type=Path, default=_DATA, help="Holds retail.dat and chess.dat.")
@click.option("--repeats", type=click.IntRange(1), default=3)
@click.argument("names", nargs=-1, type=click.Choice(["quest", "retail", "chess", "grocer"]))
def main(baskets: int, folder: Path, repeats: int, names: tuple[str, ...]) -> None:
    cases: dict[str, tuple[Callable[[], Path], float]] = {
        "quest": (lambda: quest_file(baskets), 0.001),
        "retail": (lambda: data.fimi_file(folder / "retail.dat", CACHE), 0.0005),
        "chess": (lambda: data.fimi_file(folder / "chess.dat", CACHE), 0.6),
        "grocer": (lambda: data.days_file(folder.parent / "days.py", CACHE, "journey"), 0.0002),
    }
    rows = []
    for name in names or cases:
        file, support = cases[name]
        try:
            rows.append([name, str(support), *measure(file(), support, repeats)])
        except data.AbsentError as error:
            click.echo(f"Left out {name}: {error}.", err=True)
    header = ["data", "support", "itemsets", "first mine", "verify", "ratio (at most 2)"]
    click.echo(f"{markdown_table(header, rows)}\n\n{machine()}")


if __name__ == "__main__":
    main()
