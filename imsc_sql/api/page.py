"""report(): a model as one HTML file."""

from os import PathLike
from pathlib import Path
from typing import Any

from imsc_sql.api import answers
from imsc_sql.domains import item_texts, whole_number
from imsc_sql.engines import engine_for
from imsc_sql.readers.interface import MAX_CANDIDATES, MIN_CONFIDENCE, Threshold
from imsc_sql.reports import document
from imsc_sql.reports.content import Content, Record, conditions, crossings, label
from imsc_sql.results import fetch_rows


def report(
    con: Any,
    name: str,
    path: str | PathLike[str],
    *,
    title: str | None = None,
    min_confidence: Threshold = MIN_CONFIDENCE,
    min_lift: Threshold = None,
    max_consequent: int | None = 1,
    antecedent: object = None,
    consequent: object = None,
    non_redundant: bool = False,
    max_p_value: Threshold = None,
    top: int | None = 100_000,
    max_candidates: int | None = MAX_CANDIDATES,
) -> Path:
    """Write the model's rules, last changes and runs as one HTML file that works offline.

    The rules are chosen as by rules(). Of more than `top`, those with the highest lift are kept,
    and the page says so; None keeps all. Returns the file's path.
    """
    top = None if top is None else whole_number("top", top)
    target = document.destination(path)
    filters: dict[str, Any] = {
        "min_confidence": min_confidence,
        "min_lift": min_lift,
        "max_consequent": max_consequent,
        "antecedent": item_texts("antecedent", antecedent),
        "consequent": item_texts("consequent", consequent),
        "non_redundant": non_redundant,
        "max_p_value": max_p_value,
        "max_candidates": max_candidates,
    }
    engine = engine_for(con)
    with engine.reading():
        runs = _records(answers.runs(engine, name))
        # One more than is kept tells whether any were left out.
        rules = _records(
            answers.rules(engine, name, **filters, order_by="lift", top=top and top + 1)
        )
        # In a first run every itemset is a winner, which is no news.
        changes = _records(answers.changes(engine, name)) if runs[-1]["run"] > 1 else []
    content = Content(
        title=label(title or f"Association rules in {name}"),
        model=label(name),
        conditions=conditions(filters),
        rules=rules[:top],
        has_more_rules=top is not None and len(rules) > top,
        winners=crossings(changes, "winner"),
        losers=crossings(changes, "loser"),
        runs=runs,
    )
    document.save(content, target)
    return target


def _records(result: Any) -> list[Record]:
    columns = result.columns
    return [dict(zip(columns, row, strict=True)) for row in fetch_rows(result)]
