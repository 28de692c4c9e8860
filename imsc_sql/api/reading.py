"""The functions that read a model.

Each returns the engine's own lazy result, such as a DuckDB relation, in a stable order. None of
them reads baskets or writes anything.
"""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from imsc_sql.engines import engine_for
from imsc_sql.readers import queries
from imsc_sql.readers.interface import MAX_CANDIDATES, MIN_CONFIDENCE
from imsc_sql.store import catalog

Threshold = float | str | Decimal | Fraction | None


def itemsets(
    con: Any, name: str, *, kind: str = "all", contains: object = None, top: int | None = None
) -> Any:
    """The frequent itemsets, the commonest first: items, size, count, support.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model.
        kind: 'all'; 'closed' (no frequent superset has the same count); 'maximal' (no superset is
            frequent); or 'generators' (no subset has the same count).
        contains: An item, or a list of items, that each itemset must hold.
        top: Only so many rows.
    """
    return _read(con, name, "itemsets", kind=kind, contains=contains, top=top)


def rules(
    con: Any,
    name: str,
    *,
    min_confidence: Threshold = MIN_CONFIDENCE,
    min_lift: Threshold = None,
    max_consequent: int | None = 1,
    antecedent: object = None,
    consequent: object = None,
    non_redundant: bool = False,
    max_p_value: Threshold = None,
    top: int | None = None,
    order_by: str = "lift",
    max_candidates: int | None = MAX_CANDIDATES,
) -> Any:
    """The association rules, the best first.

    The columns are antecedent, consequent, count, support, confidence, lift, antecedent_support,
    consequent_support, leverage, conviction, zhangs_metric, jaccard, certainty, kulczynski and
    p_value.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model.
        min_confidence: The least confidence, such as 0.75 or '75%'. Inclusive and exact.
        min_lift: The least lift. Inclusive and exact.
        max_consequent: The most items in a consequent; None for any number.
        antecedent: An item, or a list of items, that each antecedent must hold.
        consequent: An item, or a list of items, that each consequent must hold.
        non_redundant: Leave out a rule if part of its antecedent predicts at least as well.
        max_p_value: The highest p-value of Fisher's exact test, one-sided.
        top: Only so many rows.
        order_by: The measure to rank by: the highest first, but the lowest p_value.
        max_candidates: Refuse to test more candidate rules than this.
    """
    return _read(
        con,
        name,
        "rules",
        min_confidence=min_confidence,
        min_lift=min_lift,
        max_consequent=max_consequent,
        antecedent=antecedent,
        consequent=consequent,
        non_redundant=non_redundant,
        max_p_value=max_p_value,
        top=top,
        order_by=order_by,
        max_candidates=max_candidates,
    )


def recommend(
    con: Any,
    name: str,
    items: object,
    *,
    min_confidence: Threshold = MIN_CONFIDENCE,
    top: int | None = None,
) -> Any:
    """What to add to one basket, the likeliest first: item, confidence, lift, antecedent.

    Each item comes once, with its most confident rule, and is never one that the basket holds.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model.
        items: The basket: an item, or a list of items.
        min_confidence: The least confidence, such as 0.1 or '10%'. Inclusive and exact.
        top: Only so many rows.
    """
    return _read(con, name, "recommend", items=items, min_confidence=min_confidence, top=top)


def changes(con: Any, name: str, *, run: int | None = None) -> Any:
    """The winners, then the losers, of a run (the last): items, change, old_count, new_count.

    A count below the threshold is NULL where a new mine had no need to find it.
    """
    return _read(con, name, "changes", run=run)


def runs(con: Any, name: str) -> Any:
    """Every run of a model, the oldest first: the fields of a Run, and finished_at (UTC)."""
    return _read(con, name, "runs")


def models(con: Any) -> Any:
    """The models in the database, by name.

    The columns are model, run, baskets, min_support, min_count, max_size, itemsets, finished_at,
    and the names of its views in the schema imsc: itemsets_view and rules_view.
    """
    engine = engine_for(con)
    return engine.result(queries.list_models(engine))


def _read(con: Any, name: str, reader: str, /, **arguments: object) -> Any:
    engine = engine_for(con)
    return engine.result(queries.query(engine, catalog.load(engine, name), reader, arguments))
