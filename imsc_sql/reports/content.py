"""Turns the readers' rows into what the report says."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from imsc_sql.domains import exact_fraction
from imsc_sql.readers.interface import LABELS
from imsc_sql.reports.crossings import Crossings
from imsc_sql.reports.findings import Finding, Period, Record

# A browser hides control characters, and obeys those that reverse the text around them.
_UNSEEN = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


@dataclass(frozen=True)
class Content:
    title: str
    model: str
    period: Period | None
    names: Mapping[object, str]
    """Of every item on the page."""
    findings: list[Finding]
    subjects: list[str]
    """The items that were asked for, which every finding holds."""
    excluded: list[str]
    value_column: str | None
    conditions: list[str]
    """What a rule had to meet, in words."""
    rules: Sequence[Record]
    has_more_rules: bool
    winners: Crossings
    losers: Crossings
    runs: Sequence[Record]
    """Oldest first."""


def label(value: object) -> str:
    """An item or a name as the page shows it, with unseen characters spelled out."""
    return _UNSEEN.sub(lambda match: ascii(match[0])[1:-1], str(value)) or '""'


def names_in(rows: Iterable[Record], groups: Sequence[str]) -> dict[object, str]:
    """Each item's label, or else the item. Items that share a name get the item after it."""
    labels: dict[object, object] = {}
    columns = {**LABELS["rules"], **LABELS["changes"]}
    for row in rows:
        for added, column in columns.items():
            if column in row:
                labels.update(zip(row[column], row.get(added, row[column]), strict=True))
    names = {item: label(_group_in_words(str(text), groups)) for item, text in labels.items()}
    uses = Counter(names.values())
    return {
        item: name if uses[name] == 1 else f"{name} ({label(item)})" for item, name in names.items()
    }


def names_by_text(labels: Mapping[str, str], names: Mapping[object, str]) -> dict[str, str]:
    """For items that were passed as arguments, and so are known only as text."""
    given = {text: label(name) for text, name in labels.items()}
    return given | {str(item): name for item, name in names.items()}


def percent(share: object) -> str:
    """A threshold, given as a fraction or already as a percentage."""
    return f"{float(exact_fraction(share) or 0) * 100:.10g}%"


def rounded_percent(share: float) -> str:
    """Only a rule with no exception may read 100%."""
    return (
        f"{share * 100:.2g}%"
        if share < 0.095
        else f"{share if share == 1 else min(share, 0.99):.0%}"
    )


def amount(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:,.2f}"


def day_in_words(day: date | str, unit: str = "day") -> str:
    """A day, or the month, quarter or year that it starts."""
    day = date.fromisoformat(str(day))
    longer = {"month": f"{day:%b} ", "quarter": f"Q{(day.month + 2) // 3} ", "year": ""}
    return longer.get(unit, f"{day.day} {day:%b} ") + str(day.year)


def conditions(filters: Record, names: Mapping[str, str]) -> list[str]:
    """The arguments that were given to rules(), in words."""
    wordings: dict[str, Callable[[Any], str]] = {
        "min_confidence": lambda least: f"confidence of at least {percent(least)}",
        "min_lift": lambda least: f"lift of at least {least}",
        "max_p_value": lambda most: f"p-value of at most {most}",
        "antecedent": lambda items: f"{_quoted(items, names)} on the “if” side",
        "consequent": lambda items: f"{_quoted(items, names)} on the “then” side",
        "max_consequent": lambda most: f"at most {most} {_items(most)} on the “then” side",
        "non_redundant": lambda _: "no simpler rule that is as confident",
    }
    return [
        word(filters[name])
        for name, word in wordings.items()
        if filters[name] or (name == "max_p_value" and filters[name] == 0)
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
        "items": [content.names[item] for item in places],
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


def _quoted(items: Iterable[str], names: Mapping[str, str]) -> str:
    return ", ".join(f"“{names[item]}”" for item in items)


def _group_in_words(text: str, groups: Sequence[str]) -> str:
    column, _, value = text.partition("=")
    return f"{value} ({column})" if value and column in groups else text
