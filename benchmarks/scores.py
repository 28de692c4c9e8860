"""Sets a measurement against its target, as a row of the table."""

from dataclasses import dataclass
from typing import NamedTuple

from benchmarks.harness import duration
from benchmarks.ours import OurResult
from benchmarks.peers import PeerResult


class Row(NamedTuple):
    work: str
    ours: str = ""
    against: str = ""
    peer_mining: str = ""
    ratio: str = ""
    target: str = ""
    verdict: str = ""
    memory: str = ""


HEADER = Row(
    "work", "ours", "against", "peer, mining only", "ratio", "target", "result", "peak memory"
)


@dataclass(frozen=True)
class Faster:
    times: float

    def judge(self, ours: float, theirs: float) -> tuple[str, str, bool]:
        ratio = f"{theirs / ours:.3g}x as fast"
        return ratio, f"at least {self.times}x", theirs >= self.times * ours


@dataclass(frozen=True)
class AtMost:
    times: float

    def judge(self, ours: float, theirs: float) -> tuple[str, str, bool]:
        ratio = f"{ours / theirs:.2f}x the time"
        return ratio, f"at most {self.times}x", ours <= self.times * theirs


@dataclass(frozen=True)
class Timing:
    """One of our times, and the memory that it took."""

    name: str
    seconds: float
    peak_memory: int

    @classmethod
    def of(cls, name: str, result: OurResult, summary=min) -> "Timing":
        return cls(name, summary(result.seconds), result.peak_memory)


def verdict(is_met: bool) -> str:
    return "met" if is_met else "**missed**"


def score(ours: Timing, rival: Timing | PeerResult, target: Faster | AtMost) -> Row:
    ratio, wanted, is_met = target.judge(ours.seconds, rival.seconds)
    return Row(
        work=ours.name,
        ours=duration(ours.seconds),
        against=f"{duration(rival.seconds)}, {rival.name}",
        peer_mining=duration(rival.mining_seconds) if isinstance(rival, PeerResult) else "",
        ratio=ratio,
        target=wanted,
        verdict=verdict(is_met),
        memory=f"{ours.peak_memory / 2**20:,.0f} MiB against {rival.peak_memory / 2**20:,.0f}",
    )
