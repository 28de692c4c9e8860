"""python -m benchmarks.startup: how long `imsc` takes when there is next to nothing to do."""

import os
import resource
import statistics
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import click
import duckdb

from benchmarks.harness import duration, machine, markdown_table, timed

_ROOT = Path(__file__).parents[1]
_FIRST_MINE = "maintain shop.duckdb sales --basket order_id --item product --min-support 1%"
_HELP = "--help"
_REFRESH = "maintain shop.duckdb sales"
_MOST_SECONDS_FOR_HELP = 0.15
_MOST_SHARE_FOR_REFRESH = 0.5


class Checkout:
    """Runs one version of `imsc` as an installed one runs: compiled, and not for the first time."""

    def __init__(self, root: Path, folder: Path) -> None:
        self._folder = folder
        self._environment = os.environ | {
            "PYTHONPATH": str(root.resolve()),
            "PYTHONDONTWRITEBYTECODE": "",
            "PYTHONPYCACHEPREFIX": str(folder.parent / "bytecode"),
            "XDG_CACHE_HOME": str(folder / "cache"),
        }
        folder.mkdir()
        with duckdb.connect(folder / "shop.duckdb") as con:
            con.execute((_ROOT / "examples" / "shop.sql").read_text())
        self.run(_FIRST_MINE)
        if "unchanged" not in self.run(_REFRESH):
            raise click.ClickException(f"The refresh of {root} found something to do.")

    def run(self, arguments: str) -> str:
        command = [sys.executable, "-m", "imsc_sql", *arguments.split()]
        return subprocess.check_output(command, cwd=self._folder, env=self._environment, text=True)

    def seconds(self, arguments: str) -> tuple[float, float]:
        """On the clock, and of the processor."""
        before = _processor_seconds()
        elapsed, _ = timed(self.run, arguments)
        return elapsed, _processor_seconds() - before


def _processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@click.command()
@click.option(
    "--baseline",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A checkout of another version, such as 6b541ee, to run beside this one.",
)
@click.option("--repeats", type=click.IntRange(1), default=9, help="The median of so many counts.")
def main(baseline: Path | None, repeats: int) -> None:
    """Time `imsc --help`, and a refresh of the sample shop in which nothing has changed."""
    if baseline and not (baseline / "imsc_sql").is_dir():
        raise click.UsageError(f"--baseline must hold imsc_sql/, and {baseline} does not.")
    rows = []
    with TemporaryDirectory() as folder:
        roots = [_ROOT, baseline] if baseline else [_ROOT]
        checkouts = [Checkout(root, Path(folder, str(place))) for place, root in enumerate(roots)]
        for arguments in (_HELP, _REFRESH):
            # In turns, so that a busy moment slows both.
            turns = [[each.seconds(arguments) for each in checkouts] for _ in range(repeats)]
            medians = [
                [statistics.median(times) for times in zip(*of_checkout, strict=True)]
                for of_checkout in zip(*turns, strict=True)
            ]
            rows.append(_row(arguments, *medians))
    click.echo(markdown_table(["command", "time", "baseline", "share", "target", "met"], rows))
    click.echo(f"\n{machine()}")


def _row(arguments: str, ours: list[float], theirs: list[float] | None = None) -> list[str]:
    def shown(times: list[float]) -> str:
        return "{} ({} of CPU)".format(*map(duration, times))

    if arguments == _HELP:
        target = _MOST_SECONDS_FOR_HELP
    else:
        target = theirs[0] * _MOST_SHARE_FOR_REFRESH if theirs else 0
    beside = [shown(theirs), f"{ours[0] / theirs[0]:.2f}"] if theirs else ["", ""]
    verdict = [duration(target), "yes" if ours[0] <= target else "no"] if target else ["", ""]
    return [f"`imsc {arguments}`", shown(ours), *beside, *verdict]


if __name__ == "__main__":
    main()
