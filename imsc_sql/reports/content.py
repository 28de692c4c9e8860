"""Turns the readers' rows into what the report says."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from imsc_sql.domains import exact_fraction

Record = Mapping[str, Any]

LISTED_CHANGES = 500
"""Of the winners, and of the losers."""

# A browser hides control characters, and obeys those that reverse the text around them.
_UNSEEN = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


@dataclass(frozen=True)
class Crossing:
    """An itemset that crossed the threshold."""

    items: list[str]
    old_count: int | None
    new_count: int | None


@dataclass(frozen=True)
class Content:
    title: str
    model: str
    conditions: list[str]
    """What a rule had to meet, in words."""
    rules: Sequence[Record]
    has_more_rules: bool
    winners: list[Crossing]
    losers: list[Crossing]
    runs: Sequence[Record]
    """Oldest first."""


def label(value: object) -> str:
    """An item or a name as the page shows it, with unseen characters spelled out."""
    return _UNSEEN.sub(lambda match: ascii(match[0])[1:-1], str(value)) or '""'


def percent(share: object) -> str:
    """A threshold, given as a fraction or already as a percentage."""
    return f"{float(exact_fraction(share) or 0) * 100:.10g}%"


def conditions(filters: Record) -> list[str]:
    """The arguments that were given to rules(), in words."""
    wordings: dict[str, Callable[[Any], str]] = {
        "min_confidence": lambda least: f"confidence of at least {percent(least)}",
        "min_lift": lambda least: f"lift of at least {least}",
        "max_p_value": lambda most: f"p-value of at most {most}",
        "antecedent": lambda items: f"{_names(items)} on the “if” side",
        "consequent": lambda items: f"{_names(items)} on the “then” side",
        "max_consequent": lambda most: f"at most {most} {_items(most)} on the “then” side",
        "non_redundant": lambda _: "no simpler rule that is as confident",
    }
    return [
        word(filters[name])
        for name, word in wordings.items()
        if filters[name] or (name == "max_p_value" and filters[name] == 0)
    ]


def crossings(changes: Iterable[Record], change: str) -> list[Crossing]:
    """The winners that gained most baskets, or the losers that did worst."""
    rows = sorted(
        (row for row in changes if row["change"] == change),
        key=lambda row: (row["new_count"] or 0) - (row["old_count"] or 0),
        reverse=change == "winner",
    )
    return [
        Crossing([label(item) for item in row["items"]], row["old_count"], row["new_count"])
        for row in rows[:LISTED_CHANGES]
    ]


def chart_data(content: Content) -> dict[str, object]:
    """What the page's scripts read. Rules go by column and name items by place, to stay small."""
    places: dict[object, int] = {}
    rules: dict[str, list[object]] = {"count": [rule["count"] for rule in content.rules]}
    for side in ("antecedent", "consequent"):
        rules[side] = [
            [places.setdefault(item, len(places)) for item in rule[side]] for rule in content.rules
        ]
    for measure in ("confidence", "lift"):
        rules[measure] = [float(f"{rule[measure]:.8g}") for rule in content.rules]
    figures = ("run", "baskets", "itemsets", "seconds")
    return {
        "items": [label(item) for item in places],
        "rules": rules,
        "runs": [
            {name: run[name] for name in figures} | {"finished": finish_time(run)}
            for run in content.runs
        ],
    }


def finish_time(run: Record) -> str:
    return f"{run['finished_at']:%Y-%m-%d %H:%M}"


def _items(count: object) -> str:
    return "item" if count == 1 else "items"


def _names(items: Iterable[str]) -> str:
    return ", ".join(f"“{label(item)}”" for item in items)
