"""The cases and their targets.

Where data grows over a series of refreshes, the peer is timed on the smallest state, before the
first of them. Our result is checked against a peer's on the state after the last.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from statistics import mean, median

from benchmarks.arena import Arena
from benchmarks.data import Job, fimi_file, journey_file, whole_file
from benchmarks.harness import quest_file
from benchmarks.ours import OurResult
from benchmarks.peers import COMPILED, FOR_DENSE_DATA, MLXTEND
from benchmarks.scores import AtMost, Faster, Row, Timing, score, verdict

_MEMORY_LIMIT = "4GB"
_SUPPORTS = {"T10I4D100K": 0.001, "retail": 0.0005, "chess": 0.6, "mushroom": 0.1}


@dataclass(frozen=True)
class Bench:
    """The arena, and the data at the size of this run."""

    arena: Arena
    data: Path
    cache: Path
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

    def quest(self, scale: int = 1) -> Job:
        file = quest_file(scale * self.baskets + 20 * self.step, self.cache)
        return Job(file, self.support(0.001), 1, scale * self.baskets)

    def fimi(self, name: str) -> Job:
        file = fimi_file(self.data / f"{name}.dat", self.cache)
        job = whole_file(file, self.support(_SUPPORTS[name]))
        return replace(job, last=min(job.last, self.baskets)) if self.is_smoke else job

    def journey(self) -> Job:
        job = whole_file(journey_file(self.cache), self.support(0.0002), column="day")
        return replace(job, last=14) if self.is_smoke else job

    def additions(
        self, hint: str | None, scale: int = 1, memory_limit: str | None = None
    ) -> OurResult:
        start = self.quest(scale)
        jobs = [replace(start, last=start.last + n * self.step) for n in range(self.times(20) + 1)]
        return self.arena.refreshes(jobs, hint, memory_limit)


def _median(work: str, result: OurResult) -> Timing:
    return Timing.of(f"{work}; median of {len(result.seconds)}", result, median)


def add_with_hint(hint: str, bench: Bench) -> Iterator[Row]:
    peer, ours = bench.arena.fastest_peer(bench.quest()), bench.additions(hint)
    work = f"{bench.baskets:,} baskets, add {bench.step:,} by `{hint}`"
    yield score(_median(work, ours), peer, Faster(12))
    yield score(Timing.of(f"{work}; mean, refills included", ours, mean), peer, Faster(8))
    spared, runs = sum(run.history_candidates == 0 for run in ours.runs), len(ours.runs)
    yield Row(
        f"{work}; refreshes that count nothing in history",
        ours=f"{spared} of {runs}",
        target="16 of 20",
        verdict=verdict(20 * spared >= 16 * runs),
    )


def add_with_no_hint(bench: Bench) -> Iterator[Row]:
    peer, ours = bench.arena.fastest_peer(bench.quest()), bench.additions(hint=None)
    work = f"{bench.baskets:,} baskets, add {bench.step:,} with no hint"
    yield score(_median(work, ours), peer, Faster(6))


def add_to_large(bench: Bench) -> Iterator[Row]:
    peer = bench.arena.fastest_peer(bench.quest(scale=10))
    work = f"{10 * bench.baskets:,} baskets, add {bench.step:,} by `increment`"
    ours = _median(work, bench.additions("increment", scale=10, memory_limit=_MEMORY_LIMIT))
    small = Timing.of(f"ours at {bench.baskets:,}", bench.additions("increment"), median)
    yield score(ours, peer, Faster(80))
    yield score(ours, small, AtMost(1.5))


def slide(bench: Bench) -> Iterator[Row]:
    start = bench.quest()
    shifts = [n * bench.step for n in range(bench.times(10) + 1)]
    jobs = [replace(start, first=1 + shift, last=start.last + shift) for shift in shifts]
    work = f"{bench.baskets:,} baskets, remove {bench.step:,} and add {bench.step:,}"
    peer = bench.arena.fastest_peer(start)
    yield score(_median(work, bench.arena.refreshes(jobs)), peer, Faster(4))


def raise_threshold(bench: Bench) -> Iterator[Row]:
    before = bench.quest()
    after = replace(before, support=bench.support(0.002))
    peer = bench.arena.fastest_peer(after)
    ours = bench.arena.refreshes([before, after], "watermark")
    work = f"{bench.baskets:,} baskets, raise {before.support} to {after.support}, `watermark`"
    yield score(Timing.of(work, ours), peer, Faster(40))


def add_days(bench: Bench) -> Iterator[Row]:
    year = bench.journey()
    jobs = [replace(year, last=year.last - days) for days in range(bench.times(30), -1, -1)]
    peer = bench.arena.fastest_peer(jobs[0])
    work = f"Complete Journey at {year.support}, add one day with no hint"
    yield score(_median(work, bench.arena.refreshes(jobs)), peer, Faster(3))


def _first_mine(bench: Bench, name: str, job: Job, target: Faster | AtMost, peers=COMPILED) -> Row:
    peer = bench.arena.fastest_peer(job, peers)
    ours = Timing.of(f"first mine, {name} at {job.support}", bench.arena.first_mine(job))
    return score(ours, peer, target)


def mine_quest(bench: Bench) -> Iterator[Row]:
    yield _first_mine(bench, f"{bench.baskets:,} baskets", bench.quest(), AtMost(2))


def mine_journey(bench: Bench) -> Iterator[Row]:
    yield _first_mine(bench, "Complete Journey", bench.journey(), AtMost(2))


def mine_sparse(name: str, bench: Bench) -> Iterator[Row]:
    yield _first_mine(bench, name, bench.fimi(name), AtMost(2))


def mine_against_mlxtend(name: str, bench: Bench) -> Iterator[Row]:
    yield _first_mine(bench, name, bench.fimi(name), Faster(8), MLXTEND)


def mine_dense(name: str, bench: Bench) -> Iterator[Row]:
    yield _first_mine(bench, name, bench.fimi(name), AtMost(8), FOR_DENSE_DATA)


def mine_large(bench: Bench) -> Iterator[Row]:
    work = f"first mine, {10 * bench.baskets:,} baskets, `memory_limit` {_MEMORY_LIMIT}"
    ours = Timing.of(work, bench.arena.first_mine(bench.quest(scale=10), _MEMORY_LIMIT))
    small = Timing.of(f"ours at {bench.baskets:,}", bench.arena.first_mine(bench.quest()))
    yield score(ours, small, AtMost(12))


def _against_new_mine(bench: Bench, name: str, before: Job, after: Job) -> Row:
    changes = {
        f"lower {before.support} to {after.support}": before.support != after.support,
        f"remove {after.first - before.first:,}": before.first != after.first,
        f"add {after.last - before.last:,}": before.last != after.last,
    }
    ours = bench.arena.refreshes([before, after])
    work = (
        f"{name}, {before.last - before.first + 1:,} baskets: "
        f"{' and '.join(text for text, applies in changes.items() if applies)} "
        f"({ours.runs[0].scenario})"
    )
    new_mine = Timing.of("our new mine", bench.arena.first_mine(after))
    return score(Timing.of(work, ours), new_mine, AtMost(1.2))


def hard_quest(bench: Bench) -> Iterator[Row]:
    size = bench.baskets // 5
    after = replace(bench.quest(), first=size + 1, last=2 * size)
    higher = bench.support(0.005)
    for before in (
        replace(after, support=higher),
        replace(after, support=higher, last=after.last - size // 20),
        replace(after, last=after.last - size // 10),
        replace(after, last=after.last - size * 9 // 20),
        replace(after, first=after.first - size * 2 // 5),
    ):
        yield _against_new_mine(bench, "Quest", before, after)


def hard_fimi(name: str, higher: float, bench: Bench) -> Iterator[Row]:
    after = bench.fimi(name)
    lowering = replace(after, support=bench.support(higher))
    most = after.last * 9 // 10
    for before in (lowering, replace(lowering, last=most), replace(after, last=most)):
        yield _against_new_mine(bench, name, before, after)


CASES: dict[str, Callable[[Bench], Iterator[Row]]] = {
    "add-increment": partial(add_with_hint, "increment"),
    "add-watermark": partial(add_with_hint, "watermark"),
    "add-unhinted": add_with_no_hint,
    "large-add": add_to_large,
    "slide": slide,
    "raise": raise_threshold,
    "days": add_days,
    "mine-quest": mine_quest,
    "mine-t10": partial(mine_sparse, "T10I4D100K"),
    "mine-retail": partial(mine_sparse, "retail"),
    "mine-journey": mine_journey,
    "mlxtend-t10": partial(mine_against_mlxtend, "T10I4D100K"),
    "mlxtend-retail": partial(mine_against_mlxtend, "retail"),
    "mine-chess": partial(mine_dense, "chess"),
    "mine-mushroom": partial(mine_dense, "mushroom"),
    "hard-quest": hard_quest,
    "hard-retail": partial(hard_fimi, "retail", 0.005),
    "hard-chess": partial(hard_fimi, "chess", 0.8),
    "large-mine": mine_large,
}
