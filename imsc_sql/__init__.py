"""Association rules that live in your database and are kept exact, incrementally."""

from imsc_sql.api.answers import changes, itemsets, models, recommend, rules, runs
from imsc_sql.api.audit import verify
from imsc_sql.api.conversion import to_mlxtend
from imsc_sql.api.generator import generate
from imsc_sql.api.lifecycle import drop, maintain
from imsc_sql.api.page import report
from imsc_sql.errors import ImscError, ImscWarning
from imsc_sql.sql_api.connections import connect, load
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
