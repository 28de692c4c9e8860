"""python -m benchmarks.endurance: little memory, and a thousand refreshes."""

from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import click
import duckdb

import imsc_sql
from benchmarks.harness import CACHE, duration, machine, markdown_table, quest_file, timed

_SETTINGS = {"basket": "basket", "item": "item"}


def in_little_memory(folder: Path, baskets: int) -> str:
    stream = quest_file(baskets + baskets // 5)
    with duckdb.connect(folder / "small.duckdb", config={"memory_limit": "1GB"}) as con:
        con.execute(
            "create table sales as from read_parquet(?) where basket <= ?", [str(stream), baskets]
        )
        [(rows,)] = con.sql("select count(*) from sales").fetchall()
        mining, _ = timed(imsc_sql.maintain, con, "sales", min_support=0.001, **_SETTINGS)
        con.execute("delete from sales where basket % 100 = 0")
        refreshing, _ = timed(imsc_sql.maintain, con, "sales")
        lowering, _ = timed(imsc_sql.maintain, con, "sales", min_support=0.0007)
        verifying, verdict = timed(imsc_sql.verify, con, "sales")
    if not verdict:
        raise click.ClickException(f"The model is wrong: {verdict}")
    return (
        f"{rows:,} rows under a memory_limit of 1GB: mine {duration(mining)}, remove 1% "
        f"{duration(refreshing)}, IMSC2 {duration(lowering)}, verify {duration(verifying)}."
    )


def many_refreshes(folder: Path, refreshes: int) -> str:
    """Each refresh adds 50 baskets and removes 50, so only the model's own growth shows."""
    held, step, path = 10_000, 50, folder / "nightly.duckdb"
    stream = str(quest_file(held + step * refreshes))
    rows, seconds = [], []
    with duckdb.connect(path) as con:
        con.execute("create temp table stream as from read_parquet(?)", [stream])
        con.execute(f"create view sales as from stream where basket <= {held}")
        imsc_sql.maintain(con, "sales", min_support=0.01, **_SETTINGS)
        for number in range(1, refreshes + 1):
            window = f"basket > {number * step} and basket <= {number * step + held}"
            con.execute(f"create or replace view sales as from stream where {window}")
            seconds.append(timed(imsc_sql.maintain, con, "sales")[0])
            if number % (refreshes // 5) == 0:
                con.execute("checkpoint")
                size = f"{path.stat().st_size / 1e6:.1f} MB"
                rows.append([f"{number:,}", duration(median(seconds)), size])
                seconds.clear()
        if not imsc_sql.verify(con, "sales"):
            raise click.ClickException("The model is wrong.")
    return markdown_table(["refreshes", "median since the row above", "file"], rows)


@click.command()
@click.option("--baskets", default=1_000_000, help="For the run in little memory.")
@click.option("--refreshes", type=click.IntRange(5), default=1000)
def main(baskets: int, refreshes: int) -> None:
    CACHE.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=CACHE) as folder:
        click.echo(in_little_memory(Path(folder), baskets), nl=False)
        click.echo(f"\n\n{many_refreshes(Path(folder), refreshes)}\n\n{machine()}")


if __name__ == "__main__":
    main()
