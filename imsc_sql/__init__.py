"""Association rules that live in your database and are kept exact, incrementally."""

from imsc_sql.api.conversion import to_mlxtend
from imsc_sql.api.generating import generate
from imsc_sql.api.loading import connect, load
from imsc_sql.api.reading import changes, itemsets, models, recommend, rules, runs
from imsc_sql.api.reporting import report
from imsc_sql.api.verifying import verify
from imsc_sql.api.writing import drop, maintain
from imsc_sql.errors import ImscError, ImscWarning
from imsc_sql.store.runs import Run
from imsc_sql.verification import Verification

__all__ = [
    "ImscError",
    "ImscWarning",
    "Run",
    "Verification",
    "changes",
    "connect",
    "drop",
    "generate",
    "itemsets",
    "load",
    "maintain",
    "models",
    "recommend",
    "report",
    "rules",
    "runs",
    "to_mlxtend",
    "verify",
]
