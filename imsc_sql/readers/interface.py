"""What the readers accept and how they refuse, for Python and for stored routines alike."""

from imsc_sql.settings import ARGUMENTS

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

DEFAULTS: dict[str, dict[str, object]] = {
    "itemsets": {"kind": "all", "contains": None, "top": None},
    "rules": {
        "min_confidence": MIN_CONFIDENCE,
        "min_lift": None,
        "max_consequent": 1,
        "antecedent": None,
        "consequent": None,
        "non_redundant": False,
        "max_p_value": None,
        "top": None,
        "order_by": "lift",
        "max_candidates": MAX_CANDIDATES,
    },
    "recommend": {"min_confidence": MIN_CONFIDENCE, "top": None},
    "changes": {"run": None},
    "runs": {},
}
"""The optional arguments of each reader of one model."""

MAINTAIN = ("source", "increment", "rebuild", *ARGUMENTS)
ROUTINES = (*DEFAULTS, "models", "maintain")

CHOICES = {"kind": KINDS, "order_by": MEASURES}
HIGHEST = {"min_confidence": 1, "min_lift": 10**9}
DECIMALS = 20
"""With counts of up to a billion, a comparison then fits in 38 digits."""

EXPECTED = {
    **{name: f"one of {', '.join(choices)}" for name, choices in CHOICES.items()},
    **dict.fromkeys(
        ["top", "run", "max_consequent", "max_candidates"], "a whole number of at least 1"
    ),
    "min_confidence": f"from 0 to 1, such as 0.5 or '50%', with at most {DECIMALS} decimals",
    "min_lift": f"from 0 to a billion, such as 1.5, with at most {DECIMALS} decimals",
    "max_p_value": "from 0 to 1, such as 0.01",
    "non_redundant": "true or false",
}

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
