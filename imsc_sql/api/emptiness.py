"""Why a reader found nothing, for the shell and for a result that is displayed."""

import math
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from imsc_sql.api import answers
from imsc_sql.domains import item_texts
from imsc_sql.errors import ImscWarning, listing
from imsc_sql.results import fetch_rows

Spelling = Callable[[str], str]
"""An option's name, as the user writes it."""

_SIDES = ("antecedent", "consequent")
_NARROWING = {
    *("contains_any", "antecedent_any", "consequent_any", "without"),
    *("min_size", "max_size", "min_count", "target"),
}
# The options of rules() that _no_rules() does without, to find the best rule that was missed.
_LOOSENED = ("min_confidence", "min_lift", "max_p_value", "non_redundant", "order_by", "top")


def why_empty(
    reader: str, con: Any, name: str, filters: Mapping[str, Any], spell: Spelling = str
) -> str:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ImscWarning)  # Asking again would repeat them.
        return _reason(reader, con, name, filters, spell)


def _reason(reader: str, con: Any, name: str, filters: Mapping[str, Any], spell: Spelling) -> str:
    """Found by asking again with less."""
    match reader:
        case "itemsets":
            return _no_itemsets(con, name, filters, spell)
        case "rules":
            return _no_rules(con, name, filters, spell)
        case "recommend":
            return _no_recommendations(con, name, item_texts("items", filters["items"]), spell)
        case "changes":
            return "No changes: no itemset became frequent in that run, or ceased to be."
        case "highlights":
            return "No highlights: no rule stands out from chance. `rules` lists them all."
        case "recommend_for":
            return f"Nothing to recommend for any cart. Try a lower {spell('min_confidence')}."
    return "No rows."


def _no_itemsets(con: Any, name: str, filters: Mapping[str, Any], spell: Spelling) -> str:
    reason = _lack_of_items(con, name, item_texts("contains", filters.get("contains")), spell)
    if not reason and _NARROWING.isdisjoint(filters):
        reason = "none of that kind holds all those items."
    return f"No itemsets: {reason or 'none of that kind passes those filters.'}"


def _no_rules(con: Any, name: str, filters: Mapping[str, Any], spell: Spelling) -> str:
    sides = [item for side in _SIDES for item in item_texts(side, filters.get(side))]
    if reason := _lack_of_items(con, name, sides, spell):
        return f"No rules: {reason}"
    shape = {key: value for key, value in filters.items() if key not in _LOOSENED}

    def best(measure: str) -> float | None:
        rules = answers.rules(con, name, min_confidence=0, order_by=measure, top=1, **shape)
        return _first(rules, measure)

    confidence = best("confidence")
    if confidence is None:
        if narrowing := [spell(key) for key in shape if key in _NARROWING]:
            return f"No rules: none passes {', '.join(narrowing)}, at any confidence."
        reason = "none has those items on those sides" if sides else "no pair of items is frequent"
        return f"No rules: {reason}. {_lower_threshold(spell)}"
    facts = [f"the best confidence is {_rounded_down(confidence)}"]
    loosen = ["min_confidence"]
    if filters.get("min_lift") is not None:
        facts.append(f"the best lift is {_rounded_down(best('lift') or 0)}")
        loosen.append("min_lift")
    if filters.get("max_p_value") is not None:
        facts.append(f"the least p-value is {best('p_value'):.3g}")
        loosen.append("max_p_value")
    return f"No rules pass: {', '.join(facts)}. Loosen {' or '.join(map(spell, loosen))}."


def _no_recommendations(con: Any, name: str, items: Sequence[str], spell: Spelling) -> str:
    best = _first(answers.recommend(con, name, items, min_confidence=0, top=1), "confidence")
    if best is not None:
        reason = f"the best confidence is {_rounded_down(best)}. Lower {spell('min_confidence')}."
    else:
        lack = _lack_of_items(con, name, items, spell)
        reason = lack or "no rule leads from these items to another."
    return f"Nothing to recommend: {reason}"


def _lack_of_items(con: Any, name: str, items: Sequence[str], spell: Spelling) -> str | None:
    def holds(**filters: Any) -> bool:
        return bool(fetch_rows(answers.itemsets(con, name, top=1, **filters)))

    if not holds():
        return f"nothing is frequent. {_lower_threshold(spell)}"
    if rare := [item for item in items if not holds(contains=[item])]:
        return f"not a frequent item: {listing(rare)}. Check the spelling, or lower the threshold."
    return None


def _first(result: Any, column: str) -> float | None:
    rows = fetch_rows(result)
    return float(rows[0][result.columns.index(column)]) if rows else None


def _rounded_down(measure: float) -> str:
    """So that passing it as the threshold finds the rule."""
    return f"{math.floor(round(measure * 10_000, 6)) / 10_000:.10g}"


def _lower_threshold(spell: Spelling) -> str:
    lower = f"{spell('min_support')} or {spell('min_count')}"
    return f"Mine with a lower {lower}, or a higher {spell('top_itemsets')}."
