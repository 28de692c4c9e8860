"""Runs the contestants, each measurement once, and checks that all agree on every result."""

import hashlib
import json
import signal
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from itertools import count
from pathlib import Path

from benchmarks.data import Digest, Job, create_database
from benchmarks.harness import BenchmarkError, KilledError, duration, isolated
from benchmarks.ours import FORGET_WATERMARK, Call, OurResult, first_call, later_calls, run_calls
from benchmarks.peers import COMPILED, Peer, PeerResult, run_peer


class Arena:
    """`release` is the checkout of imsc_sql that does our side, or None for this one."""

    def __init__(self, folder: Path, answers: Path, repeats: int, say: Callable[[str], None]):
        self._files = (folder / f"bench_{number}.duckdb" for number in count())
        self._answers = answers
        self._repeats = repeats
        self._say = say
        self._database = cache(lambda job: create_database(job, next(self._files)))
        self._race = cache(self._race)
        self._mine = cache(self._mine)
        self._refresh = cache(self._refresh)

    def fastest_peer(self, job: Job, peers: Sequence[Peer] = COMPILED) -> PeerResult:
        return self._race(job.within_window(), tuple(peers))

    def first_mine(
        self,
        job: Job,
        has_watermark: bool = False,
        memory_limit: str | None = None,
        release: Path | None = None,
    ) -> OurResult:
        result = self._mine(job, has_watermark, memory_limit, release)
        self.check(job, "our first mine", result.digest)
        return result

    def refreshes(
        self,
        jobs: Sequence[Job],
        hint: str | None = None,
        has_watermark: bool = False,
        memory_limit: str | None = None,
        release: Path | None = None,
    ) -> OurResult:
        """Mine the first job, as first_mine() does, then time a refresh to each of the others."""
        result = self._refresh(tuple(jobs), hint, has_watermark, memory_limit, release)
        self.check(jobs[-1], "our refresh", result.digest)
        return result

    def replay(self, job: Job, calls: Sequence[Call]) -> OurResult:
        """Any calls, on a table that starts as this job. No peer checks the result."""
        return isolated(run_calls, self._database(job), next(self._files), calls, 1)

    def answer(self, job: Job) -> Digest:
        """What a peer finds. Unlike its time, that is kept from one run to the next."""
        job = job.within_window()
        if not self._answer_file(job).exists():
            self._run_peer(COMPILED[0], job)
        return tuple(json.loads(self._answer_file(job).read_text()))

    def check(self, job: Job, name: str, found: Digest) -> None:
        if found != (expected := self.answer(job)):
            raise BenchmarkError(
                f"results differ: {name} has {found[0]:,} itemsets, and the first peer has "
                f"{expected[0]:,} with another checksum"
            )

    def _answer_file(self, job: Job) -> Path:
        return self._answers / f"{hashlib.sha256(repr(job).encode()).hexdigest()[:16]}.json"

    def _race(self, job: Job, peers: Sequence[Peer]) -> PeerResult:
        results: list[PeerResult] = []
        for peer in peers:
            # A peer that is behind the best so far cannot be the fastest, and is stopped.
            cap = min((result.seconds + 0.5 for result in results), default=0)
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
        if not self._answer_file(job).exists():
            self._answers.mkdir(parents=True, exist_ok=True)
            self._answer_file(job).write_text(json.dumps(result.digest))
        self.check(job, result.name, result.digest)
        return result

    def _mine(
        self, job: Job, has_watermark: bool, memory_limit: str | None, release: Path | None
    ) -> OurResult:
        limits = [f"set memory_limit = '{memory_limit}'"] if memory_limit else []
        start = self._database(replace(job, window=None))
        calls = [first_call(job, has_watermark, limits)]
        return isolated(run_calls, start, next(self._files), calls, self._repeats, release=release)

    def _refresh(
        self,
        jobs: Sequence[Job],
        hint: str | None,
        has_watermark: bool,
        memory_limit: str | None,
        release: Path | None,
    ) -> OurResult:
        start = self._mine(jobs[0], has_watermark, memory_limit, release).database
        calls = later_calls(jobs, hint)
        # A series is judged by its mean, so it gets no second try.
        repeats = self._repeats if len(calls) == 1 else 1
        if has_watermark and hint != "watermark":
            calls.insert(0, FORGET_WATERMARK)
        return isolated(run_calls, start, next(self._files), calls, repeats, release=release)
