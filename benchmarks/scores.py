"""Sets a measurement against its target, as a row of the table."""

from dataclasses import dataclass
from statistics import median_high
from typing import NamedTuple

from benchmarks.harness import duration
from benchmarks.ours import OurResult
from benchmarks.peers import PeerResult


class Row(NamedTuple):
    work: str
    ours: str = ""
    against: str = ""
    ratio: str = ""
    target: str = ""
    verdict: str = ""
    baseline: str = ""
    slowest: str = ""
    read_history: str = ""
    statements: str = ""
    memory: str = ""


HEADER = Row(
    *("work", "ours", "against", "ratio", "target", "result", "baseline"),
    *("slowest", "read history", "statements", "peak memory"),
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
class Within:
    seconds: float

    def judge(self, ours: float, theirs: float) -> tuple[str, str, bool]:
        wanted = f"at most {self.seconds:+} s"
        return f"{ours - theirs:+.2f} s", wanted, ours <= theirs + self.seconds


Target = Faster | AtMost | Within
Rival = PeerResult | tuple[str, OurResult]
"""A peer, or other work of ours with its name."""


def describe(work: str, ours: OurResult, baseline: OurResult | None = None) -> Row:
    """A row with no target. The time of a series is its mean, with nothing left out."""
    row = Row(work, duration(ours.seconds), statements=str(ours.calls[0].statements))
    if len(ours.calls) > 1:
        quiet = [call.statements for call in ours.calls if not call.has_read_history]
        reading = [call.statements for call in ours.calls if call.has_read_history]
        kinds = {"without history": quiet, "with history": reading}
        row = row._replace(
            work=f"{work}; mean of {len(ours.calls)}",
            slowest=duration(max(call.seconds for call in ours.calls)),
            read_history=f"{len(reading)} of {len(ours.calls)}",
            statements=", ".join(f"{median_high(n)} {kind}" for kind, n in kinds.items() if n),
        )
    if ours.peak_memory:
        row = row._replace(memory=f"{ours.peak_memory / 2**20:,.0f} MiB")
    if baseline:
        ratio, _, is_met = Faster(1).judge(ours.seconds, baseline.seconds)
        remark = "" if is_met else ", **slower**"
        row = row._replace(baseline=f"{duration(baseline.seconds)}: {ratio}{remark}")
    return row


def score(
    work: str,
    ours: OurResult,
    rival: Rival,
    target: Target | None,
    baseline: OurResult | None = None,
) -> Row:
    if isinstance(rival, PeerResult):
        name, theirs = f"{rival.name} ({duration(rival.mining_seconds)} mining)", rival
    else:
        name, theirs = rival
    ratio, wanted, is_met = (target or Faster(1)).judge(ours.seconds, theirs.seconds)
    row = describe(work, ours, baseline)
    has_memory = row.memory and theirs.peak_memory
    if target:
        row = row._replace(target=wanted, verdict="met" if is_met else "**missed**")
    return row._replace(
        against=f"{duration(theirs.seconds)}, {name}",
        ratio=ratio,
        memory=f"{row.memory} against {theirs.peak_memory / 2**20:,.0f}" if has_memory else "",
    )


def score_on_baseline(work: str, ours: OurResult, baseline: OurResult | None, times: float) -> Row:
    """For a target that is relative to the earlier release."""
    if baseline:
        return score(work, ours, ("the baseline", baseline), Faster(times))
    return describe(work, ours)._replace(target=f"at least {times}x", verdict="needs --baseline")
