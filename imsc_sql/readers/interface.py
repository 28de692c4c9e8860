"""Every option of the readers, declared once, and how they refuse.

From here come their signatures and help in Python, the stored macros and functions, and the shell's
flags. SQL callers may pass by position, so a new option goes last in its class.
"""

from dataclasses import KW_ONLY, dataclass
from fractions import Fraction

from imsc_sql import domains
from imsc_sql.declaration import REQUIRED, OfModel, Option, options_of
from imsc_sql.options import Share, maintain_options

KINDS = ("all", "closed", "maximal", "generators")
MEASURES = (
    "count",
    "support",
    "confidence",
    "lift",
    "antecedent_support",
    "consequent_support",
    "leverage",
    "conviction",
    "zhangs_metric",
    "jaccard",
    "certainty",
    "kulczynski",
    "p_value",
)
PERIODS = ("day", "week", "month", "quarter", "year")

MIN_CONFIDENCE = 0.5
MAX_CANDIDATES = 10_000_000

Threshold = Share | None
Items = Option[object, list[str] | None]
Limit = Option[int | None, int | None]
Least = Option[Threshold, Fraction | None]


@dataclass(frozen=True)
class _Count(domains.Domain):
    lowest: int = 0


def _count(name: str, value: object) -> int:
    return 0 if str(value) == "0" else domains.whole_number(name, value)


COUNT = _Count("N", _count, "whole", expected="a whole number, 0 or more")
TABLE = domains.Domain("TABLE", lambda _, value: value, "table")

_WITHOUT: Items = Option(domains.ITEMS, "An item, or a list of items, that no row may hold.")
_MIN_SIZE: Limit = Option(domains.WHOLE, "The fewest items in a row.")
_MAX_SIZE: Limit = Option(domains.WHOLE, "The most items in a row.")
_MIN_COUNT: Limit = Option(COUNT, "The least count.")
_TOP: Limit = Option(domains.WHOLE, "Only so many rows.")
_MIN_CONFIDENCE: Least = Option(
    domains.CONFIDENCE,
    "The least confidence, such as 0.75 or '75%'. Inclusive and exact.",
    MIN_CONFIDENCE,
)


@dataclass(kw_only=True)
class ItemsetsCall(OfModel):
    kind: Option[str, str] = Option(
        domains.choice(*KINDS),
        "'all'; 'closed' (no frequent superset has the same count); 'maximal' (no superset is "
        "frequent); or 'generators' (no subset has the same count).",
        "all",
    )
    contains: Items = Option(
        domains.ITEMS, "An item, or a list of items, that each itemset must hold."
    )
    top: Limit = _TOP
    contains_any: Items = Option(domains.ITEMS, "Items, of which each itemset must hold one.")
    without: Items = _WITHOUT
    min_size: Limit = _MIN_SIZE
    max_size: Limit = _MAX_SIZE


@dataclass(kw_only=True)
class RuleFilters(OfModel):
    """What rules() and report() share."""

    min_confidence: Least = _MIN_CONFIDENCE
    min_lift: Least = Option(domains.LIFT, "The least lift. Inclusive and exact.")
    max_consequent: Limit = Option(
        domains.WHOLE, "The most items in a consequent; None for any number.", 1
    )
    antecedent: Items = Option(
        domains.ITEMS, "An item, or a list of items, that each antecedent must hold."
    )
    consequent: Items = Option(
        domains.ITEMS, "An item, or a list of items, that each consequent must hold."
    )
    non_redundant: Option[bool, bool] = Option(
        domains.FLAG, "Leave out a rule if part of its antecedent predicts at least as well.", False
    )
    max_p_value: Option[Threshold, Fraction | None] = Option(
        domains.P_VALUE, "The highest p-value of Fisher's exact test, one-sided."
    )
    max_candidates: Limit = Option(
        domains.WHOLE, "Refuse to test more candidate rules than this.", MAX_CANDIDATES
    )


@dataclass(kw_only=True)
class RulesCall(RuleFilters):
    top: Limit = _TOP
    order_by: Option[str, str] = Option(
        domains.choice(*MEASURES),
        "The measure to rank by: the highest first, but the lowest p_value.",
        "lift",
    )
    antecedent_any: Items = Option(domains.ITEMS, "Items, of which each antecedent must hold one.")
    consequent_any: Items = Option(domains.ITEMS, "Items, of which each consequent must hold one.")
    without: Items = _WITHOUT
    min_size: Limit = _MIN_SIZE
    max_size: Limit = _MAX_SIZE
    min_count: Limit = _MIN_COUNT
    target: Option[str | None, str | None] = Option(
        domains.COLUMN, "The categorical or group column that the consequent comes from."
    )


@dataclass
class RecommendCall(OfModel):
    items: Items = Option(domains.ITEMS, "The basket: an item, or a list of items.", REQUIRED)
    _: KW_ONLY
    min_confidence: Least = _MIN_CONFIDENCE
    top: Limit = _TOP


@dataclass(kw_only=True)
class ChangesCall(OfModel):
    run: Option[int | None, int | None] = Option(domains.WHOLE, "The run; by default the last.")


@dataclass(kw_only=True)
class HighlightsCall(OfModel):
    top: Limit = Option(domains.WHOLE, "Only so many rows; None for all.", 20)


@dataclass(kw_only=True)
class MeasureCall(OfModel):
    antecedent: Items = Option(domains.ITEMS, "The rule's left side: an item, or a list of items.")
    consequent: Items = Option(domains.ITEMS, "Its right side, likewise.")
    rules: Option[object, object] = Option(
        TABLE,
        "In place of those: a table or SELECT with list columns antecedent and consequent, or a "
        "reader's .csv file.",
    )
    per: Option[str | None, str | None] = Option(
        domains.TEXT, f"A row for each value of this dimension, or for each {', '.join(PERIODS)}."
    )


@dataclass
class RelatedCall(OfModel):
    items: Items = Option(domains.ITEMS, "An item, or a list of items bought together.", REQUIRED)
    _: KW_ONLY
    order_by: Option[str, str] = Option(
        domains.choice("lift", "count", "shortfall"),
        "'lift', 'count', or 'shortfall' (expected - count), which puts substitutes first.",
        "lift",
    )
    min_count: Limit = _MIN_COUNT
    top: Limit = _TOP


@dataclass(kw_only=True)
class BasketsCall(OfModel):
    contains: Items = Option(
        domains.ITEMS, "An item, or a list of items, that each basket must hold."
    )
    without: Items = _WITHOUT
    top: Limit = _TOP


@dataclass
class RecommendForCall(OfModel):
    carts: Option[object, object] = Option(
        TABLE, "A table or SELECT with a list column items.", REQUIRED
    )
    _: KW_ONLY
    min_confidence: Least = _MIN_CONFIDENCE
    top: Limit = Option(domains.WHOLE, "Only so many rows for each cart.")


READERS = {
    "itemsets": options_of(ItemsetsCall),
    "rules": options_of(RulesCall, top="max_p_value", order_by="top"),
    "recommend": options_of(RecommendCall),
    "changes": options_of(ChangesCall),
    "runs": {},
    "highlights": options_of(HighlightsCall),
    "measure": options_of(MeasureCall),
    "related": options_of(RelatedCall),
    "baskets": options_of(BasketsCall),
    "recommend_for": options_of(RecommendForCall),
}
"""The options of each reader of one model, by name."""

_OF_SETS = {"labels": "items"}
_OF_RULES = {"antecedent_labels": "antecedent", "consequent_labels": "consequent"}
_OF_ADVICE = {"label": "item", "antecedent_labels": "antecedent"}
LABELS = {
    **dict.fromkeys(["itemsets", "changes", "baskets"], _OF_SETS),
    **dict.fromkeys(["rules", "highlights", "measure"], _OF_RULES),
    **dict.fromkeys(["recommend", "recommend_for"], _OF_ADVICE),
    "related": {"label": "item"},
}
"""The columns that a reader adds for a model with labels, each with the one that it names."""

CONTEXT = {
    **dict.fromkeys(READERS["rules"]),
    "measures": MEASURES,
    "periods": PERIODS,
    "refusal": None,
}
"""What every reader's template starts from. Those that build on rules leave its filters out."""

DEFAULTS = {
    reader: {name: option.default for name, option in options.items() if not option.is_required}
    for reader, options in READERS.items()
}
MAINTAIN = tuple(maintain_options(rebuild_after="increment"))
ROUTINES = (*READERS, "models", "maintain")

NO_MODEL = "There is no model named '{}'. Models in this database: {}. Create one with maintain()."
NO_CHANGES = "There are no changes for run {}. Those of runs {} to {} are kept: pass one of them."
LONG_CONSEQUENT = (
    "A rule's consequent must hold every item of `consequent`, which has more than max_consequent "
    "allows. Raise max_consequent, or ask for one item at a time."
)
TOO_MANY_RULES = (
    "That would test {} candidate rules, and max_candidates is {}. Lower max_consequent, name an "
    "antecedent or consequent, maintain the model with a higher threshold or a max_size, or raise "
    "max_candidates."
)
NO_MAINTAIN = (
    "maintain() is not loaded in this client, which can only read models. Open the database with "
    "the command `imsc sql FILE`, or call imsc_sql.load(con) in Python. "
    "Then write CALL maintain(...), with no schema."
)
