"""Redraws the two experiments of the IMSC paper (Bach Tobji and Gouider), its figures 2 and 3.

    python examples/paper_experiments.py docs/images

T5.I2.D100k is cut into a history of 70,000 baskets, mined at support s, and an increment of 30,000
or 10,000. IMSC (reserve=0) then takes in the increment under a new support s'. Apriori is our own
first mine of the same baskets. Next to nothing is frequent in the paper's range of supports, so
each figure has a second panel, with supports a hundred times lower.
"""

import argparse
import math
import warnings
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import duckdb
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

import imsc_sql

RANGES = {"The paper's range": Fraction(1, 100), "Where itemsets are frequent": Fraction(1, 10_000)}
"""The unit of each range. The supports below are in these units."""
OLD_SUPPORT = 30
NEW_SUPPORTS = (1, 2, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60)
BLUE, ORANGE, GREEN = "#0072b2", "#d55e00", "#009e73"


@dataclass(frozen=True)
class Point:
    support: Fraction
    imsc: imsc_sql.Run
    apriori: imsc_sql.Run


@dataclass(frozen=True)
class Curve:
    history: int
    increment: int
    old_support: Fraction
    points: list[Point]

    def borders(self):
        """The supports up to which CPT <= 0 (IMSC2), and up to which CPT <= d (IMSC1)."""
        ceiling = math.ceil(self.old_support * self.history) - 1
        baskets = self.history + self.increment
        return ceiling / baskets, (ceiling + self.increment) / baskets


def best_run(con, repeats, name, **arguments):
    """The quickest of several tries, and its itemsets. Each is rolled back for the next."""
    runs = []
    for _ in range(repeats):
        con.begin()
        runs.append(imsc_sql.maintain(con, name, reserve=0, **arguments))
        itemsets = imsc_sql.itemsets(con, name).fetchall()
        con.rollback()
    return min(runs, key=lambda run: run.seconds), itemsets


def measure(history, increment, old_support, new_supports, repeats):
    with duckdb.connect() as con:
        rows = imsc_sql.generate(con, history + increment, basket_size=5, pattern_size=2)
        rows.to_table("whole")
        rows.filter(f"basket <= {history}").to_table("history")
        rows.filter(f"basket > {history}").to_table("arrivals")
        imsc_sql.maintain(con, "history", min_support=old_support, reserve=0)
        points = []
        for support in new_supports:
            imsc, kept = best_run(
                con, repeats, "history", increment="arrivals", min_support=support
            )
            apriori, mined = best_run(con, repeats, "whole", min_support=support)
            if kept != mined:
                raise SystemExit(f"IMSC and Apriori differ at support {percent(support)}.")
            points.append(Point(support, imsc, apriori))
    return Curve(history, increment, old_support, points)


def percent(share, _position=None):
    return f"{float(share) * 100:.3g}%"


def describe(curve):
    print(f"\n{curve.history:,} + {curve.increment:,} baskets, s = {percent(curve.old_support)}")
    print("     s'  frequent  scenario   IMSC s  Apriori s")
    for point in curve.points:
        print(
            f"{percent(point.support):>7}{point.imsc.itemsets:>10,}{point.imsc.scenario:>10}"
            f"{point.imsc.seconds:>9.3f}{point.apriori.seconds:>11.3f}",
            flush=True,
        )


def draw_times(axes, curve, method, label, colour):
    supports = [float(point.support) for point in curve.points]
    seconds = [getattr(point, method).seconds for point in curve.points]
    axes.plot(supports, seconds, "o-", markersize=4, color=colour, label=label)


def draw_scenarios(axes, curve, colour, height):
    """Mark the borders that lie in the range, and name the scenario between them."""
    end = float(curve.points[-1].support)
    borders = [border for border in curve.borders() if border < end]
    for border in borders:
        axes.axvline(border, color=colour, linestyle=":", linewidth=1.2)
    zones = zip(("IMSC2", "IMSC1", "IMSC3"), [0, *borders], [*borders, end], strict=False)
    for name, left, right in zones:
        axes.annotate(
            name,
            ((left + right) / 2, height),
            xycoords=axes.get_xaxis_transform(),
            color=colour,
            ha="center",
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 1},
        )


def draw_against_apriori(axes, large, _small):
    draw_times(axes, large, "apriori", "Apriori from nothing", ORANGE)
    draw_times(axes, large, "imsc", "IMSC", BLUE)
    draw_scenarios(axes, large, BLUE, height=0.94)


def draw_increments(axes, large, small):
    for curve, colour, height in ((large, BLUE, 0.94), (small, GREEN, 0.87)):
        draw_times(axes, curve, "imsc", f"IMSC, {curve.increment:,} added", colour)
        draw_scenarios(axes, curve, colour, height)


def save_figure(path, title, draw_panel, curves):
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    figure.suptitle(title)
    for axes, (name, (large, small)) in zip(figure.subplots(1, 2), curves.items(), strict=True):
        draw_panel(axes, large, small)
        most, fewest = (large.points[end].imsc.itemsets for end in (0, -1))
        axes.set_title(
            f"{name}: s = {percent(large.old_support)}\n"
            f"from {most:,} frequent itemsets down to {fewest:,}",
            fontsize=10,
        )
        axes.set(xlabel="new support s'", ylabel="seconds")
        axes.set(xlim=(0, None), ylim=(0, 1.2 * axes.get_ylim()[1]))
        axes.xaxis.set_major_formatter(FuncFormatter(percent))
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=2)
    figure.savefig(path, dpi=100)
    print(f"Wrote {path}")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="where the two figures go")
    parser.add_argument("--quick", action="store_true", help="a tenth of the data, 3 supports")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    tenth, steps, repeats = (1000, (10, 35, 60), 1) if options.quick else (10_000, NEW_SUPPORTS, 3)
    warnings.filterwarnings("ignore", "Nothing is frequent", imsc_sql.ImscWarning)

    curves = {name: [] for name in RANGES}
    for name, unit in RANGES.items():
        supports = [step * unit for step in steps]
        for increment in (3 * tenth, tenth):
            curves[name].append(
                measure(7 * tenth, increment, OLD_SUPPORT * unit, supports, repeats)
            )
            describe(curves[name][-1])
    print("\nIMSC and Apriori gave the same itemsets and counts at every point.")
    save_figure(
        options.folder / "paper-imsc-and-apriori.png",
        f"IMSC against Apriori: T5.I2, {7 * tenth:,} + {3 * tenth:,} baskets",
        draw_against_apriori,
        curves,
    )
    save_figure(
        options.folder / "paper-increment-sizes.png",
        f"IMSC with two sizes of increment: T5.I2, a history of {7 * tenth:,} baskets",
        draw_increments,
        curves,
    )


if __name__ == "__main__":
    main()
