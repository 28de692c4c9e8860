"""Explains an empty result, by asking again with less."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import imsc_sql
from imsc_sql.cli.results import Result
from imsc_sql.errors import listing

_LOWER_SUPPORT = "Mine with a lower --min-support or --min-count."
_SIDES = ("antecedent", "consequent")
_SHAPE = (*_SIDES, "max_consequent", "max_candidates")


def of_itemsets(con: Any, name: str, filters: Mapping[str, Any]) -> str:
    reason = _lack_of_items(con, name, filters.get("contains", []))
    return f"No itemsets: {reason or 'none of that kind holds all those items.'}"


def of_rules(con: Any, name: str, filters: Mapping[str, Any]) -> str:
    sides = {side: filters[side] for side in _SIDES if side in filters}
    if reason := _lack_of_items(con, name, [item for items in sides.values() for item in items]):
        return f"No rules: {reason}"
    shape = {key: filters[key] for key in _SHAPE if key in filters}

    def best(measure: str) -> float | None:
        rules = imsc_sql.rules(con, name, min_confidence=0, order_by=measure, top=1, **shape)
        return _first(rules, measure)

    confidence = best("confidence")
    if confidence is None:
        reason = "none has those items on those sides" if sides else "no pair of items is frequent"
        return f"No rules: {reason}. {_LOWER_SUPPORT}"
    facts = [f"the best confidence is {_rounded_down(confidence)}"]
    loosen = ["--min-confidence"]
    if "min_lift" in filters:
        facts.append(f"the best lift is {_rounded_down(best('lift') or 0)}")
        loosen.append("--min-lift")
    if "max_p_value" in filters:
        facts.append(f"the least p-value is {best('p_value'):.3g}")
        loosen.append("--max-p-value")
    return f"No rules pass: {', '.join(facts)}. Loosen {' or '.join(loosen)}."


def of_recommendations(con: Any, name: str, items: Sequence[str]) -> str:
    best = _first(imsc_sql.recommend(con, name, items, min_confidence=0, top=1), "confidence")
    if best is not None:
        reason = f"the best confidence is {_rounded_down(best)}. Lower --min-confidence."
    else:
        reason = _lack_of_items(con, name, items) or "no rule leads from these items to another."
    return f"Nothing to recommend: {reason}"


def _lack_of_items(con: Any, name: str, items: Sequence[str]) -> str | None:
    def holds(**filters: Any) -> bool:
        return bool(imsc_sql.itemsets(con, name, top=1, **filters).fetchall())

    if not holds():
        return f"nothing is frequent. {_LOWER_SUPPORT}"
    if rare := [item for item in items if not holds(contains=[item])]:
        return f"not a frequent item: {listing(rare)}. Check the spelling, or lower the threshold."
    return None


def _first(result: Result, column: str) -> float | None:
    rows = result.fetchall()
    return float(rows[0][result.columns.index(column)]) if rows else None


def _rounded_down(measure: float) -> str:
    """So that passing it as the threshold finds the rule."""
    return f"{math.floor(round(measure * 10_000, 6)) / 10_000:.10g}"
