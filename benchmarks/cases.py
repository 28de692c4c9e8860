"""The cases on DuckDB and their targets.

A series is judged by its mean, against the fastest peer's re-mine of the middle table. Our result
is checked against a peer's after the last refresh. Series on the same data share one first mine,
which sets a watermark. The peers race once on the chain and once on Quest, at 1M baskets; at
other sizes of the same data and support, only the winner runs.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate, repeat

from benchmarks import plot
from benchmarks.bench import Bench, Case
from benchmarks.data import Job
from benchmarks.harness import BenchmarkError
from benchmarks.ours import OurResult, first_call, later_calls
from benchmarks.peers import COMPILED, FOR_DENSE_DATA, MLXTEND, Peer, PeerResult
from benchmarks.scores import (
    AtMost,
    Faster,
    Row,
    Target,
    Within,
    describe,
    score,
    score_on_baseline,
)

_LARGE = 10
_TOP = 1000
_MEMORY_LIMIT = "4GB"
"""For the first mine of the large table."""


def _chain(bench: Bench) -> list[Job]:
    return bench.days("chain", 0.0002, 30)


def _window(bench: Bench) -> list[Job]:
    return bench.days("chain", 0.0003, 30, window=120)


def _middle(jobs: Sequence[Job]) -> Job:
    return jobs[len(jobs) // 2]


def _winner(bench: Bench, jobs: Sequence[Job]) -> list[Peer]:
    name = bench.arena.fastest_peer(_middle(jobs)).name
    return [peer for peer in COMPILED if str(peer) == name]


def _by_watermark(bench: Bench, jobs: Sequence[Job], **options) -> OurResult:
    return bench.arena.refreshes(jobs, "watermark", has_watermark=True, **options)


def _daily(bench: Bench, name: str, jobs: Sequence[Job]) -> tuple[str, OurResult, PeerResult]:
    ours, peer = _by_watermark(bench, jobs), bench.arena.fastest_peer(_middle(jobs))
    window = f" in a window of {jobs[0].window} days" if jobs[0].window else ""
    work = f"{name}, {ours.calls[-1].baskets:,} baskets{window} at {jobs[0].support}, add a day"
    file = "window" if window else name
    plot.draw_series(bench.out / f"{file}.svg", work, ours, peer)
    return work, ours, peer


def chain(bench: Bench) -> Iterator[Row]:
    work, ours, peer = _daily(bench, "chain", _chain(bench))
    yield score(work, ours, peer, Faster(30))
    slowest = replace(ours, calls=[max(ours.calls, key=lambda call: call.seconds)])
    yield score(f"{work}; the slowest", slowest, peer, Faster(8))


def window(bench: Bench) -> Iterator[Row]:
    yield score(*_daily(bench, "chain", _window(bench)), Faster(6))


def journey(bench: Bench) -> Iterator[Row]:
    yield score(*_daily(bench, "journey", bench.days("journey", 0.0002, 29)), Faster(2.5))


def online_retail(bench: Bench) -> Iterator[Row]:
    jobs = bench.days("online_retail", 0.01, 60)
    work, ours, peer = _daily(bench, "online_retail", jobs)
    _, baseline = bench.both(_by_watermark, bench, jobs)
    yield score_on_baseline(work, ours, baseline, 2.5)
    yield score(work, ours, peer, None)


def _quest(bench: Bench, scale: float) -> tuple[str, OurResult, PeerResult]:
    jobs = bench.increments(scale)
    ours = _by_watermark(bench, jobs, memory_limit=_MEMORY_LIMIT if scale == _LARGE else None)
    peers = COMPILED if scale == 1 else _winner(bench, bench.increments())
    work = f"Quest, {jobs[0].last:,} baskets at {jobs[0].support}, add {bench.step:,}"
    return work, ours, bench.arena.fastest_peer(_middle(jobs), peers)


def quest(name: str, scale: float, target: Faster, bench: Bench) -> Iterator[Row]:
    series = _quest(bench, scale)
    plot.draw_series(bench.out / f"{name}.svg", *series)
    yield score(*series, target)


def _no_hint(bench: Bench, work: str, jobs: Sequence[Job]) -> Row:
    hinted = _by_watermark(bench, jobs)
    ours = bench.arena.refreshes(jobs, has_watermark=True)
    return score(f"{work} with no hint", ours, ("ours by `watermark`", hinted), Within(0.35))


def chain_with_no_hint(bench: Bench) -> Iterator[Row]:
    yield _no_hint(bench, "chain, add a day", _chain(bench))


def quest_with_no_hint(bench: Bench) -> Iterator[Row]:
    yield _no_hint(bench, f"Quest, add {bench.step:,} to {bench.baskets:,}", bench.increments())


def quest_by_increment(bench: Bench) -> Iterator[Row]:
    jobs = bench.increments(refreshes=20)
    ours, baseline = bench.both(bench.arena.refreshes, jobs, "increment", has_watermark=True)
    peer = bench.arena.fastest_peer(_middle(jobs), _winner(bench, bench.increments()))
    work = f"Quest, add {bench.step:,} to {bench.baskets:,} by `increment`"
    yield score(work, ours, peer, Faster(12), baseline)


def slide(bench: Bench) -> Iterator[Row]:
    start = bench.quest()
    shifts = [n * bench.step for n in range(bench.times(10) + 1)]
    jobs = [replace(start, first=1 + shift, last=start.last + shift) for shift in shifts]
    ours, baseline = bench.both(bench.arena.refreshes, jobs, has_watermark=True)
    peer = bench.arena.fastest_peer(start, _winner(bench, bench.increments()))
    work = f"Quest, {bench.baskets:,} baskets, remove {bench.step:,} and add as many, no hint"
    yield score(work, ours, peer, Faster(4), baseline)


def new_threshold(factor: float, target: Faster, bench: Bench) -> Iterator[Row]:
    before = bench.quest()
    after = replace(before, support=round(factor * before.support, 8))
    ours, baseline = bench.both(_by_watermark, bench, [before, after])
    work = f"Quest, {bench.baskets:,} baskets, from {before.support} to {after.support}"
    yield score(work, ours, bench.arena.fastest_peer(after), target, baseline)


def scaling(bench: Bench) -> Iterator[Row]:
    """Plots the cost of a refresh against the size of history, and against that of the change."""
    histories = [_quest(bench, scale) for scale in (0.1, 1, _LARGE)]
    yield score(*histories[0], None)

    start = bench.quest()
    sizes = [max(1, bench.baskets // share) for share in (10_000, 1000, 100, 10) for _ in range(3)]
    jobs = [replace(start, last=last) for last in accumulate(sizes, initial=start.last)]
    changes = _by_watermark(bench, jobs)
    for place in range(0, len(sizes), 3):
        work = f"Quest, {bench.baskets:,} baskets, add {sizes[place]:,}"
        yield describe(work, changes.part(place, place + 3))
    series = [(ours, peer) for _, ours, peer in histories]
    plot.draw_scaling(bench.out / "scaling.svg", series, changes, histories[1][2])


def mine_chain(bench: Bench) -> Iterator[Row]:
    jobs = _chain(bench)
    peer = bench.arena.fastest_peer(jobs[0], _winner(bench, jobs))
    ours = bench.arena.first_mine(jobs[0], has_watermark=True)
    work = f"first mine, chain, {ours.calls[0].baskets:,} baskets at {jobs[0].support}"
    yield score(work, ours, peer, AtMost(1.5))


def mine_quest(bench: Bench) -> Iterator[Row]:
    job = bench.quest()
    peer = bench.arena.fastest_peer(job, _winner(bench, bench.increments()))
    ours, baseline = bench.both(bench.arena.first_mine, job, has_watermark=True)
    work = f"first mine, Quest, {bench.baskets:,} baskets at {job.support}"
    yield score(work, ours, peer, AtMost(1.8), baseline)


def mine_large(bench: Bench) -> Iterator[Row]:
    mine = partial(bench.arena.first_mine, has_watermark=True)
    ours, baseline = bench.both(mine, bench.quest(_LARGE), memory_limit=_MEMORY_LIMIT)
    work = f"first mine, Quest, {_LARGE * bench.baskets:,} baskets, `memory_limit` {_MEMORY_LIMIT}"
    small = f"ours at {bench.baskets:,}", mine(bench.quest())
    yield score(work, ours, small, AtMost(12), baseline)


def mine_dense(name: str, bench: Bench) -> Iterator[Row]:
    job = bench.fimi(name)
    peer = bench.arena.fastest_peer(job, FOR_DENSE_DATA)
    ours, baseline = bench.both(bench.arena.first_mine, job)
    work = f"first mine, {name} at {job.support}"
    yield score_on_baseline(work, ours, baseline, 2)
    yield score(work, ours, peer, None)


def mine_sparse(name: str, peers: Sequence[Peer], target: Target, bench: Bench) -> Iterator[Row]:
    job = bench.days(name, 0.0002, 1)[-1] if name == "journey" else bench.fimi(name)
    peer = bench.arena.fastest_peer(job, peers)
    ours, baseline = bench.both(bench.arena.first_mine, job)
    yield score(f"first mine, {name} at {job.support}", ours, peer, target, baseline)


def _against_new_mine(bench: Bench, name: str, before: Job, after: Job) -> Row:
    changes = {
        f"lower {before.support} to {after.support}": before.support != after.support,
        f"remove {after.first - before.first:,}": before.first != after.first,
        f"add {after.last - before.last:,}": before.last != after.last,
    }
    ours, baseline = bench.both(bench.arena.refreshes, [before, after])
    work = (
        f"{name}, {before.last - before.first + 1:,} baskets: "
        f"{' and '.join(text for text, applies in changes.items() if applies)} "
        f"({ours.calls[0].scenario})"
    )
    return score(work, ours, ("our new mine", bench.arena.first_mine(after)), AtMost(1.2), baseline)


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


def top_itemsets(name: str, bench: Bench) -> Iterator[Row]:
    """The threshold that follows the data, against being told the same threshold on each run."""
    if name == "chess":
        year = bench.fimi(name)
        jobs = [replace(year, last=year.last - 10 * n) for n in range(bench.times(10), -1, -1)]
    else:
        jobs = bench.increments(refreshes=10) if name == "Quest" else bench.days(name, 0.0002, 29)
    calls = [first_call(jobs[0], has_watermark=True), *later_calls(jobs, "watermark")]

    def replay(thresholds: Iterable[Mapping[str, int]]) -> OurResult:
        given = [
            replace(call, arguments={**call.arguments, "min_support": None, **threshold})
            for call, threshold in zip(calls, thresholds, strict=False)
        ]
        return bench.arena.replay(jobs[0], given)

    found = replay(repeat({"top_itemsets": _TOP}))
    told = replay({"min_count": call.min_count} for call in found.calls)
    if found.digest != told.digest:
        raise BenchmarkError("results differ between the two thresholds")
    for work, part, most in (("first mine", (0, 1), 1.5), ("refresh", (1,), 1.3)):
        rival = "ours, told that threshold", told.part(*part)
        yield score(f"top {_TOP:,}, {name}, {work}", found.part(*part), rival, AtMost(most))


def prepare(bench: Bench) -> Iterator[Row]:
    """Caches the long work that is not timed, so that it can be done on a busy machine."""
    large = bench.increments(_LARGE)
    for job in (bench.increments()[-1], large[0], large[-1], _chain(bench)[-1], _window(bench)[-1]):
        bench.arena.answer(job)
    yield from ()


# What matters most comes first, in case a run is cut short.
CASES: dict[str, Case] = {
    "chain-days": chain,
    "quest-add": partial(quest, "quest", 1, Faster(16)),
    "journey": journey,
    "online-retail": online_retail,
    "window": window,
    "chain-unhinted": chain_with_no_hint,
    "quest-unhinted": quest_with_no_hint,
    "chain-mine": mine_chain,
    "quest-mine": mine_quest,
    "quest-lower": partial(new_threshold, 0.9, Faster(16)),
    "mine-chess": partial(mine_dense, "chess"),
    "mine-mushroom": partial(mine_dense, "mushroom"),
    "large-add": partial(quest, "large", _LARGE, Faster(150)),
    "scaling": scaling,
    "top-journey": partial(top_itemsets, "journey"),
    "top-quest": partial(top_itemsets, "Quest"),
    "top-chess": partial(top_itemsets, "chess"),
    "quest-increment": quest_by_increment,
    "quest-slide": slide,
    "quest-raise": partial(new_threshold, 2, Faster(40)),
    "mine-t10": partial(mine_sparse, "T10I4D100K", COMPILED, AtMost(2)),
    "mine-retail": partial(mine_sparse, "retail", COMPILED, AtMost(2)),
    "mine-journey": partial(mine_sparse, "journey", COMPILED, AtMost(2)),
    "mlxtend-t10": partial(mine_sparse, "T10I4D100K", MLXTEND, Faster(8)),
    "mlxtend-retail": partial(mine_sparse, "retail", MLXTEND, Faster(8)),
    "hard-quest": hard_quest,
    "hard-retail": partial(hard_fimi, "retail", 0.005),
    "hard-chess": partial(hard_fimi, "chess", 0.8),
    "large-mine": mine_large,
    "prepare": prepare,
}
