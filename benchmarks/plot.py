"""Draws the time of refreshes beside the time of mining again. Each plot's figures go beside it."""

import csv
from collections.abc import Sequence
from pathlib import Path
from statistics import mean
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from benchmarks.harness import duration
from benchmarks.ours import Measure, OurResult
from benchmarks.peers import PeerResult

_KINDS = {False: ("#0072b2", "counted only the change"), True: ("#e69f00", "read history")}
_PEER = {"color": "#d55e00", "linewidth": 2}


def draw_series(path: Path, title: str, ours: OurResult, peer: PeerResult) -> None:
    figure = Figure(figsize=(8, 3.6), layout="constrained")
    axes = figure.subplots()
    for has_read, (color, label) in _KINDS.items():
        numbered = enumerate(ours.calls, 1)
        if bars := {n: call.seconds for n, call in numbered if call.has_read_history == has_read}:
            axes.bar(list(bars), list(bars.values()), color=color, label=label)
    axes.axhline(ours.seconds, color="black", linewidth=1, label=f"mean: {duration(ours.seconds)}")
    remining = f"mining again with the fastest peer, {peer.name}: {duration(peer.seconds)}"
    axes.axhline(peer.seconds, label=remining, **_PEER)
    axes.set(xlabel="refresh", ylabel="seconds", xlim=(0.3, len(ours.calls) + 0.7))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set_title(title, loc="left")
    _save(figure, path, ours.calls)


def draw_scaling(
    path: Path,
    histories: Sequence[tuple[OurResult, PeerResult]],
    changes: OurResult,
    peer: PeerResult,
) -> None:
    """Every refresh is a dot. `peer` is the re-mine of the table that `changes` were made to."""
    figure = Figure(figsize=(8, 3.8), layout="constrained")
    left, right = figure.subplots(ncols=2, sharey=True)
    calls = [call for ours, _ in histories for call in ours.calls]
    middles = [mean(call.baskets for call in ours.calls) for ours, _ in histories]
    _dots(left, calls, "baskets")
    means, peers = ([result.seconds for result in side] for side in zip(*histories, strict=True))
    left.plot(middles, means, color="black", linewidth=1, label="mean of a series")
    left.plot(middles, peers, marker="o", label="mining again with the fastest peer", **_PEER)
    left.set(xscale="log", yscale="log", xlabel="baskets in history", ylabel="seconds")
    left.set_title(f"Adding {calls[0].added:,} baskets", loc="left")
    _dots(right, changes.calls, "added")
    right.axhline(peer.seconds, **_PEER)
    right.set(xscale="log", xlabel="baskets added")
    history = changes.calls[0].baskets - changes.calls[0].added
    right.set_title(f"Adding to {history:,} baskets", loc="left")
    _save(figure, path, calls + changes.calls)


def _dots(axes: Any, calls: Sequence[Measure], size: str) -> None:
    for has_read, (color, label) in _KINDS.items():
        if dots := [call for call in calls if call.has_read_history == has_read]:
            sizes = [getattr(call, size) for call in dots]
            axes.scatter(sizes, [call.seconds for call in dots], 12, color=color, label=label)


def _save(figure: Figure, path: Path, calls: Sequence[Measure]) -> None:
    entries = {}
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
        handles, labels = axes.get_legend_handles_labels()
        entries |= zip(labels, handles, strict=True)
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=2, frameon=False)
    figure.savefig(path)
    with path.with_suffix(".csv").open("w", newline="") as file:
        csv.writer(file).writerows([Measure._fields, *calls])
