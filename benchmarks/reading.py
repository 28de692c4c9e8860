"""python -m benchmarks.reading: how the time and memory of reading grow with the data.

Each kind of source is read at one size and at ten times that, by a first maintain() that stops at
single items. Every reading has a process of its own.
"""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import click
import duckdb
import numpy as np

import imsc_sql
from benchmarks.harness import duration, isolated, machine, markdown_table, peak_memory, timed

_ITEMS, _PER_ROW = 11_000, 10
_GROWTH = 10


def _codes(rows: int, highest: int = _ITEMS) -> Any:
    return np.random.default_rng(1).integers(highest, size=(rows, _PER_ROW), dtype=np.int32)


def _matrix(rows: int, _: Path) -> Any:
    from scipy import sparse

    starts = np.arange(0, rows * _PER_ROW + 1, _PER_ROW)
    cells = np.ones(rows * _PER_ROW, dtype=bool), _codes(rows).ravel(), starts
    return sparse.csr_matrix(cells, shape=(rows, _ITEMS))


def _sparse_frame(rows: int, path: Path) -> Any:
    import pandas as pd

    return pd.DataFrame.sparse.from_spmatrix(_matrix(rows, path).astype(np.int8))


def _file(header: str, line: Callable[[int, list[int]], str], highest: int = _ITEMS) -> Any:
    def write(rows: int, path: Path) -> Path:
        with path.open("w") as file:
            file.write(header)
            file.writelines(line(at, row.tolist()) for at, row in enumerate(_codes(rows, highest)))
        return path

    return write


def _joined(row: list[int]) -> str:
    return ",".join(f"i{code}" for code in row)


_QUESTIONS = [f"question_{letter}" for letter in "abcdefghij"]
_ATTRIBUTES = "".join(f"@attribute {name} {{i0,i1,i2,i3,i4}}\n" for name in _QUESTIONS)
SOURCES = {
    "long": _file("order_id,item\n", lambda at, row: "".join(f"{at},i{code}\n" for code in row)),
    "printed": _file("order_id,items\n", lambda at, row: f'{at},"{{{_joined(row)}}}"\n'),
    "categorical": _file(",".join(_QUESTIONS) + "\n", lambda _, row: f"{_joined(row)}\n", 5),
    "arff": _file(f"@relation r\n{_ATTRIBUTES}@data\n", lambda _, row: f"{_joined(row)}\n", 5),
    "matrix": _matrix,
    "sparse-frame": _sparse_frame,
}


def measure(kind: str, rows: int) -> tuple[float, int, int]:
    """Seconds, and the process's peak memory before it had the data and after the run."""
    with TemporaryDirectory() as folder, duckdb.connect() as con:
        con.execute("set enable_progress_bar = false")
        options = {"min_count": 1, "max_size": 1}
        imsc_sql.maintain(con, "warm", source=SOURCES[kind](100, Path(folder, "a.csv")), **options)
        idle = peak_memory()
        source = SOURCES[kind](rows, Path(folder, "b.csv"))
        seconds, run = timed(imsc_sql.maintain, con, "m", source=source, **options)
    assert run.baskets == rows
    return seconds, idle, peak_memory()


@click.command()
@click.option("--rows", default=180_000, help=f"Baskets of {_PER_ROW} items, in the smaller size.")
@click.argument("kinds", nargs=-1, type=click.Choice(list(SOURCES)))
def main(rows: int, kinds: tuple[str, ...]) -> None:
    table = []
    for kind in kinds or SOURCES:
        (short, idle, low), (long, later_idle, high) = (
            isolated(measure, kind, size) for size in (rows, rows * _GROWTH)
        )
        times = [duration(short), duration(long), f"{long / short:.1f}"]
        growth = (high - later_idle) / max(low - idle, 1)
        table.append([kind, *times, f"{low / 1e6:,.0f}", f"{high / 1e6:,.0f}", f"{growth:.1f}"])
    sizes = [f"{rows:,}", f"{rows * _GROWTH:,}"]
    header = ["source", *sizes, "growth", *(f"MB at {size}" for size in sizes), "growth over idle"]
    click.echo(f"{markdown_table(header, table)}\n\n{machine()}")


if __name__ == "__main__":
    main()
