"""Draws the time of each refresh beside the time of mining again."""

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from benchmarks.cases import Bench
from benchmarks.harness import duration


def draw_refreshes(bench: Bench, path: Path) -> None:
    peer = bench.arena.fastest_peer(bench.quest())
    seconds = bench.additions("increment").seconds
    figure = Figure(figsize=(8, 3.6), layout="constrained")
    axes = figure.subplots()
    bars = axes.bar(range(1, len(seconds) + 1), seconds, color="#0072b2", label="maintain()")
    axes.bar_label(bars, fmt="%.2f", fontsize=7.5, padding=2)
    remining = f"mining again with the fastest peer, {peer.name}: {duration(peer.seconds)}"
    axes.axhline(peer.seconds, color="#d55e00", linewidth=2, label=remining)
    axes.set(xlabel="refresh", ylabel="seconds", xlim=(0.3, len(seconds) + 0.7))
    axes.set_ylim(0, 1.25 * max(peer.seconds, *seconds))
    axes.set_title(
        f"Adding {bench.step:,} baskets at a time to {bench.baskets:,}, "
        f"at support {bench.quest().support:.1%}",
        loc="left",
    )
    axes.xaxis.set_major_locator(MaxNLocator(nbins=len(seconds) + 1, integer=True))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="upper left", ncols=2, frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)
