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

MIN_CONFIDENCE = 0.5
MAX_CANDIDATES = 10_000_000

Threshold = Share | None
Items = Option[object, list[str] | None]
Limit = Option[int | None, int | None]
Least = Option[Threshold, Fraction | None]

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


@dataclass
class RecommendCall(OfModel):
    items: Items = Option(domains.ITEMS, "The basket: an item, or a list of items.", REQUIRED)
    _: KW_ONLY
    min_confidence: Least = _MIN_CONFIDENCE
    top: Limit = _TOP


@dataclass(kw_only=True)
class ChangesCall(OfModel):
    run: Option[int | None, int | None] = Option(domains.WHOLE, "The run; by default the last.")


READERS = {
    "itemsets": options_of(ItemsetsCall),
    "rules": options_of(RulesCall, top="max_p_value", order_by="top"),
    "recommend": options_of(RecommendCall),
    "changes": options_of(ChangesCall),
    "runs": {},
}
"""The options of each reader of one model, by name."""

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
