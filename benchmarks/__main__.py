"""python -m benchmarks: imsc_sql against the fastest miners, from the same DuckDB table."""

import sys
from collections.abc import Iterator
from functools import partial
from importlib import util
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from benchmarks.arena import Arena
from benchmarks.cases import CASES, Bench
from benchmarks.data import AbsentError
from benchmarks.harness import CACHE, BenchmarkError, machine, markdown_table
from benchmarks.scores import HEADER, Row

_DATA = Path(__file__).parents[2] / "shared" / "data"
_FULL_SIZE = 1_000_000
_SMOKE_SIZE = 5_000
_NEEDED = ("fim", "matplotlib", "mlxtend", "pandas", "pyarrow", "rusket", "scipy")
_FAILED = "**failed**"
_FOLDER = click.Path(file_okay=False, path_type=Path)

say = partial(click.echo, err=True)


@click.command(epilog=f"Cases: {', '.join(CASES)}.")
@click.argument("cases", nargs=-1)
@click.option("--baskets", type=click.IntRange(1000), help="The Quest size in place of 1,000,000.")
@click.option("--smoke", is_flag=True, help="Tiny and easy: only shows that everything runs.")
@click.option("--data", type=_FOLDER, default=_DATA, help="The FIMI files; ../shared/data.")
@click.option("--cache", type=_FOLDER, default=CACHE, help="For generated data and databases.")
@click.option("--plot", type=click.Path(path_type=Path), help="Draw the refreshes, as SVG or PNG.")
def main(
    cases: tuple[str, ...],
    baskets: int | None,
    smoke: bool,
    data: Path,
    cache: Path,
    plot: Path | None,
) -> None:
    """Run the cases that start with one of CASES, or all. The table goes to standard output."""
    for prefix in cases:
        if not any(name.startswith(prefix) for name in CASES):
            raise click.UsageError(f"No case starts with {prefix!r}. Cases: {', '.join(CASES)}.")
    if plot and plot.suffix not in {".svg", ".png"}:
        raise click.UsageError("--plot must name an .svg or a .png file.")
    if missing := [module for module in _NEEDED if not util.find_spec(module)]:
        raise click.ClickException(f"Missing {', '.join(missing)}. Run: pip install '.[bench]'")

    baskets = baskets or (_SMOKE_SIZE if smoke else _FULL_SIZE)
    cache.mkdir(parents=True, exist_ok=True)
    # Beside the cache, because the system's temporary folder may be in memory.
    with TemporaryDirectory(dir=cache) as folder:
        arena = Arena(Path(folder), repeats=1 if smoke else 3, say=say)
        bench = Bench(arena, data, cache, baskets, smoke)
        rows = []
        for name in (name for name in CASES if name.startswith(cases or "")):
            say(name)
            for row in _rows(name, bench):
                say(f"  {' | '.join(filter(None, row))}")
                rows.append(row)
        click.echo(f"{markdown_table(HEADER, rows)}\n\n{machine('pyfim', 'rusket', 'mlxtend')}")
        if smoke or baskets != _FULL_SIZE:
            click.echo("This run was scaled. The targets are meant for the full size.")
        if plot:
            from benchmarks.plot import draw_refreshes

            draw_refreshes(bench, plot)
    if any(row.verdict.startswith(_FAILED) for row in rows):
        sys.exit(1)


def _rows(name: str, bench: Bench) -> Iterator[Row]:
    try:
        yield from CASES[name](bench)
    except AbsentError as reason:
        yield Row(name, verdict=f"skipped: {reason}")
    except BenchmarkError as reason:
        yield Row(name, verdict=f"{_FAILED}: {reason}")


if __name__ == "__main__":
    main()
