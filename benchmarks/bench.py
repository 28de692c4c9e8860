"""One run of benchmarks: its data at the chosen size, and the command that all engines share."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from importlib import util
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import click

from benchmarks.arena import Arena
from benchmarks.data import AbsentError, Job, days_file, fimi_file, whole_file
from benchmarks.harness import CACHE, BenchmarkError, machine, markdown_table, quest_file
from benchmarks.ours import OurResult
from benchmarks.scores import HEADER, Row

_DATA = Path(__file__).parents[2] / "shared" / "data"
_FULL_SIZE = 1_000_000
_SMOKE_SIZE = 5_000
_SMOKE_DAYS = 14
_INCREMENTS = 40
_SUPPORTS = {"T10I4D100K": 0.001, "retail": 0.0005, "chess": 0.6, "mushroom": 0.1}
_NEEDED = ("fim", "matplotlib", "mlxtend", "pandas", "pyarrow", "rusket", "scipy")
_FAILED = "**failed**"
_FOLDER = click.Path(file_okay=False, path_type=Path)

say = partial(click.echo, err=True)


@dataclass(frozen=True)
class Bench:
    arena: Arena
    data: Path
    cache: Path
    out: Path
    baseline: Path | None
    baskets: int
    is_smoke: bool

    @property
    def step(self) -> int:
        return self.baskets // 100

    def times(self, refreshes: int) -> int:
        return 2 if self.is_smoke else refreshes

    def support(self, wanted: float) -> float:
        """A smoke run raises every threshold: 0.1% to 1.6%, and 60% to 74%."""
        return round(wanted**0.6, 4) if self.is_smoke else wanted

    def both(
        self, work: Callable[..., OurResult], *arguments: Any, **keywords: Any
    ) -> tuple[OurResult, OurResult | None]:
        """The same work by this checkout, and by the baseline if there is one."""
        run = partial(work, *arguments, **keywords)
        return run(release=None), self.baseline and run(release=self.baseline)

    def quest(self, scale: float = 1) -> Job:
        file = quest_file(max(1, scale) * self.baskets + _INCREMENTS * self.step, self.cache)
        return Job(file, self.support(0.001), 1, round(scale * self.baskets))

    def increments(self, scale: float = 1, refreshes: int = _INCREMENTS) -> list[Job]:
        return [self.grown(self.quest(scale), n) for n in range(self.times(refreshes) + 1)]

    def grown(self, job: Job, steps: int) -> Job:
        return replace(job, last=job.last + steps * self.step)

    def fimi(self, name: str) -> Job:
        file = fimi_file(self.data / f"{name}.dat", self.cache)
        job = whole_file(file, self.support(_SUPPORTS[name]))
        return replace(job, last=min(job.last, self.baskets)) if self.is_smoke else job

    def days(self, series: str, support: float, days: int, window: int | None = None) -> list[Job]:
        stores = [max(1, 20 * self.baskets // _FULL_SIZE)] if series == "chain" else []
        file = days_file(self.data.parent / "days.py", self.cache, series, *stores)
        job = replace(whole_file(file, self.support(support), "day"), window=window)
        if self.is_smoke:
            job = replace(job, last=_SMOKE_DAYS, window=window and _SMOKE_DAYS // 2)
        return job.last_days(self.times(days))


Case = Callable[[Bench], Iterator[Row]]


def command(cases: Mapping[str, Case], packages: Sequence[str] = ()) -> click.Command:
    """`packages` are those whose versions go under the table, beside the peers'."""

    @click.command(epilog=f"Cases: {', '.join(cases)}.")
    @click.argument("names", nargs=-1)
    @click.option("--baseline", type=_FOLDER, help="A checkout of an earlier release, to compare.")
    @click.option("--baskets", type=click.IntRange(1000), help="The Quest size; 1,000,000.")
    @click.option("--smoke", is_flag=True, help="Tiny and easy: only shows that everything runs.")
    @click.option("--data", type=_FOLDER, default=_DATA, help="../shared/data, beside days.py.")
    @click.option("--cache", type=_FOLDER, default=CACHE, help="For generated data and databases.")
    @click.option("--out", type=_FOLDER, help="For results.md and the plots; CACHE/results.")
    def main(
        names: tuple[str, ...],
        baseline: Path | None,
        baskets: int | None,
        smoke: bool,
        data: Path,
        cache: Path,
        out: Path | None,
    ) -> None:
        """Run the cases that start with one of NAMES, in that order, or all.

        Each row goes to standard output, and to the end of results.md, as soon as it is known.
        """
        chosen = _choose(cases, names)
        if baseline and not (baseline / "imsc_sql" / "__init__.py").exists():
            raise click.UsageError(f"--baseline must be a checkout: {baseline} has no imsc_sql.")
        if missing := [module for module in _NEEDED if not util.find_spec(module)]:
            raise click.ClickException(f"Missing {', '.join(missing)}. Run: pip install '.[bench]'")
        baskets = baskets or (_SMOKE_SIZE if smoke else _FULL_SIZE)
        out = out or cache / "results"
        for needed in (cache, out):
            needed.mkdir(parents=True, exist_ok=True)

        def write(text: str) -> None:
            click.echo(text)
            with (out / "results.md").open("a") as file:
                print(text, file=file)

        write(f"\n{machine('pyfim', 'rusket', 'mlxtend', *packages)}")
        if smoke or baskets != _FULL_SIZE:
            write("This run is scaled. The targets are meant for the full size.")
        write(f"\n{markdown_table(HEADER, [])}")
        has_failed = False
        # Beside the cache, because the system's temporary folder may be in memory.
        with TemporaryDirectory(dir=cache) as folder:
            arena = Arena(Path(folder), cache / "answers", 1 if smoke else 3, say)
            bench = Bench(arena, data, cache, out, baseline, baskets, smoke)
            for name in chosen:
                say(name)
                for row in _rows(name, cases[name], bench):
                    write(f"| {' | '.join(row)} |")
                    has_failed |= row.verdict.startswith(_FAILED)
        say(f"The results are in {out}.")
        sys.exit(1 if has_failed else 0)

    return main


def _choose(cases: Mapping[str, Case], prefixes: Sequence[str]) -> list[str]:
    chosen = []
    for prefix in prefixes or [""]:
        if not (matches := [name for name in cases if name.startswith(prefix)]):
            raise click.UsageError(f"No case starts with {prefix!r}. Cases: {', '.join(cases)}.")
        chosen += [name for name in matches if name not in chosen]
    return chosen


def _rows(name: str, case: Case, bench: Bench) -> Iterator[Row]:
    try:
        yield from case(bench)
    except AbsentError as reason:
        yield Row(name, verdict=f"skipped: {reason}")
    except BenchmarkError as reason:
        yield Row(name, verdict=f"{_FAILED}: {' '.join(str(reason).split())}")
