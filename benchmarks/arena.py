"""Runs the contestants, each measurement once, and checks that all agree on every result."""

import signal
from collections.abc import Callable, Sequence
from functools import cache
from itertools import count, pairwise
from pathlib import Path

from benchmarks.data import Digest, Job, create_database
from benchmarks.harness import BenchmarkError, KilledError, duration, isolated
from benchmarks.ours import COLUMNS, Call, OurResult, run_calls
from benchmarks.peers import COMPILED, Peer, PeerResult, run_peer


class Arena:
    def __init__(self, folder: Path, repeats: int, say: Callable[[str], None]) -> None:
        self._files = (folder / f"bench_{number}.duckdb" for number in count())
        self._repeats = repeats
        self._say = say
        self._answers: dict[Job, Digest] = {}
        self._database = cache(lambda job: create_database(job, next(self._files)))
        self._race = cache(self._race)
        self._mine = cache(self._mine)
        self._refresh = cache(self._refresh)

    def fastest_peer(self, job: Job, peers: Sequence[Peer] = COMPILED) -> PeerResult:
        return self._race(job, tuple(peers))

    def first_mine(self, job: Job, memory_limit: str | None = None) -> OurResult:
        result = self._mine(job, None, memory_limit)
        self._check(job, "our first mine", result.digest)
        return result

    def refreshes(
        self, jobs: Sequence[Job], hint: str | None = None, memory_limit: str | None = None
    ) -> OurResult:
        """Mine the first job, then time a refresh to each of the others.

        The hint is 'increment', 'watermark' or none. The memory limit is the first mine's alone.
        """
        result = self._refresh(tuple(jobs), hint, memory_limit)
        self._check(jobs[-1], "our refresh", result.digest)
        return result

    def _race(self, job: Job, peers: Sequence[Peer]) -> PeerResult:
        results: list[PeerResult] = []
        for peer in peers:
            # A peer that is well behind the best so far cannot be the fastest, and is stopped.
            cap = min((1.1 * result.seconds + 0.5 for result in results), default=0)
            try:
                results.append(self._run_peer(peer, job, self._repeats, cap))
                self._say(f"  {peer}: {duration(results[-1].seconds)}")
            except KilledError as error:
                if error.exit_code != -signal.SIGALRM:
                    raise
                self._say(f"  {peer}: stopped after {duration(cap)}")
        return min(results, key=lambda result: result.seconds)

    def _run_peer(self, peer: Peer, job: Job, repeats: int = 1, cap: float = 0) -> PeerResult:
        result = isolated(run_peer, peer, self._database(job), job.support, repeats, cap)
        self._answers.setdefault(job, result.digest)
        self._check(job, result.name, result.digest)
        return result

    def _mine(self, job: Job, watermark: str | None, memory_limit: str | None) -> OurResult:
        call = Call(
            {**COLUMNS, "min_support": job.support, "watermark": watermark},
            [f"set memory_limit = '{memory_limit}'"] if memory_limit else [],
        )
        return isolated(run_calls, self._database(job), next(self._files), [call], self._repeats)

    def _refresh(
        self, jobs: Sequence[Job], hint: str | None, memory_limit: str | None
    ) -> OurResult:
        start = self._mine(jobs[0], jobs[0].column if hint == "watermark" else None, memory_limit)
        calls = [_transition(before, after, hint) for before, after in pairwise(jobs)]
        # A series is judged by its median, so it gets no second try.
        repeats = self._repeats if len(calls) == 1 else 1
        return isolated(run_calls, start.database, next(self._files), calls, repeats)

    def _check(self, job: Job, name: str, found: Digest) -> None:
        if job not in self._answers:
            self._run_peer(COMPILED[0], job)
        if found != self._answers[job]:
            raise BenchmarkError(
                f"results differ: {name} has {found[0]:,} itemsets, and the first peer has "
                f"{self._answers[job][0]:,} with another checksum"
            )


def _transition(before: Job, after: Job, hint: str | None) -> Call:
    arguments: dict[str, object] = {"min_support": after.support}
    preparation = []
    if after.first > before.first:
        preparation.append(f"delete from sales where {after.column} < {after.first}")
    if hint == "increment":
        preparation.append(f"create or replace table arrivals as {after.rows_since(before)}")
        arguments["increment"] = "arrivals"
    elif after.last > before.last:
        preparation.append(f"insert into sales {after.rows_since(before)}")
    return Call(arguments, preparation)
