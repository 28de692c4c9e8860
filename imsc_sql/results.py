"""Brings a reader's result into Python, whichever engine it came from."""

from typing import Any

from imsc_sql.errors import ImscError


def fetch_rows(result: Any) -> list[tuple[Any, ...]]:
    for method in ("fetchall", "collect"):
        # The class is asked, because a relation or DataFrame takes unknown attributes for columns.
        if hasattr(type(result), method):
            return [tuple(row) for row in getattr(result, method)()]
    raise ImscError(
        f"A {type(result).__name__} cannot be read here. Pass the result of itemsets() or rules() "
        "itself."
    )
