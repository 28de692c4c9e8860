"""The functions that read a model.

Each returns the engine's own lazy result, such as a DuckDB relation, in a stable order. None of
them reads baskets or writes anything.
"""

from typing import Any

from imsc_sql.declaration import takes
from imsc_sql.engines import engine_for
from imsc_sql.readers import queries
from imsc_sql.readers.interface import READERS, ChangesCall, ItemsetsCall, RecommendCall, RulesCall
from imsc_sql.store import catalog


@takes(ItemsetsCall)
def itemsets(con: Any, name: str, **given: object) -> Any:
    """The frequent itemsets, the commonest first: items, size, count, support.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model.
    """
    return _read(con, name, "itemsets", given)


@takes(RulesCall, READERS["rules"].values())
def rules(con: Any, name: str, **given: object) -> Any:
    """The association rules, the best first.

    The columns are antecedent, consequent, count, support, confidence, lift, antecedent_support,
    consequent_support, leverage, conviction, zhangs_metric, jaccard, certainty, kulczynski and
    p_value.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model.
    """
    return _read(con, name, "rules", given)


@takes(RecommendCall)
def recommend(con: Any, name: str, **given: object) -> Any:
    """What to add to one basket, the likeliest first: item, confidence, lift, antecedent.

    Each item comes once, with its most confident rule, and is never one that the basket holds.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model.
    """
    return _read(con, name, "recommend", given)


@takes(ChangesCall)
def changes(con: Any, name: str, **given: object) -> Any:
    """The winners, then the losers, of a run (the last): items, change, old_count, new_count.

    A count below the threshold is NULL where a new mine had no need to find it.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model.
    """
    return _read(con, name, "changes", given)


def runs(con: Any, name: str) -> Any:
    """Every run of a model, the oldest first: the fields of a Run, and finished_at (UTC)."""
    return _read(con, name, "runs", {})


def models(con: Any) -> Any:
    """The models in the database, by name.

    The columns are model, run, baskets, min_support, min_count, max_size, itemsets, finished_at,
    and the names of its views in the schema imsc: itemsets_view and rules_view.
    """
    engine = engine_for(con)
    return engine.result(queries.list_models(engine))


def _read(con: Any, name: str, reader: str, given: dict[str, object]) -> Any:
    engine = engine_for(con)
    return engine.result(queries.query(engine, catalog.load(engine, name), reader, given))
