"""The functions that read a model.

Each returns the engine's own lazy result, such as a DuckDB relation, in a stable order. None of
them reads the source or writes anything. For a model with labels, they add those as last columns.
"""

from typing import Any

from imsc_sql.api.user_rows import open_carts, open_rules
from imsc_sql.declaration import takes
from imsc_sql.engines import engine_for
from imsc_sql.readers import queries
from imsc_sql.readers.interface import (
    READERS,
    BasketsCall,
    ChangesCall,
    HighlightsCall,
    ItemsetsCall,
    MeasureCall,
    RecommendCall,
    RecommendForCall,
    RelatedCall,
    RulesCall,
)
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


@takes(RecommendForCall)
def recommend_for(con: Any, name: str, **given: object) -> Any:
    """What to add to each cart of a table: its other columns, then those of recommend().

    `carts` may also be a relation or a data frame.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model.
    """
    engine = engine_for(con)
    return _read(
        engine, name, "recommend_for", given | {"carts": open_carts(engine, given["carts"])}
    )


@takes(HighlightsCall)
def highlights(con: Any, name: str, **given: object) -> Any:
    """A short list of rules worth reading: the columns of rules(), then extra_baskets.

    Each is significant, allowing for the sizes of the baskets and for the number of rules that
    could have been found, and says more than a shorter rule. There is one for an itemset, and at
    most three for an item. Those with the most baskets above chance come first.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model.
    """
    return _read(con, name, "highlights", given)


@takes(MeasureCall)
def measure(con: Any, name: str, **given: object) -> Any:
    """The exact figures of any rule, frequent or not: overall, or per store or month.

    The columns are antecedent, consequent, segment, baskets, count, support, confidence, lift,
    antecedent_value, consequent_value and basket_value. `rules` may also be the result of a
    reader, a data frame, or a list of (antecedent, consequent) pairs.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model.
    """
    engine = engine_for(con)
    return _read(engine, name, "measure", given | {"rules": open_rules(engine, given.get("rules"))})


@takes(RelatedCall)
def related(con: Any, name: str, **given: object) -> Any:
    """What goes with some items, however rare: item, count, expected, confidence, lift.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model.
    """
    return _read(con, name, "related", given)


@takes(BasketsCall)
def baskets(con: Any, name: str, **given: object) -> Any:
    """The model's own baskets, by their key: the key's columns, then items.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model.
    """
    return _read(con, name, "baskets", given)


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
    model = catalog.load(engine, name)
    return engine.result(queries.query(engine, model, reader, given, with_labels=True))
