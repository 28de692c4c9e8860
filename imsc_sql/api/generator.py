"""generate(): synthetic baskets."""

import numbers
from typing import Any

from imsc_sql.engines import engine_for
from imsc_sql.errors import ImscError


def generate(
    con: Any,
    baskets: int,
    *,
    basket_size: int = 10,
    pattern_size: int = 4,
    items: int = 1000,
    patterns: int = 2000,
    seed: int = 0,
) -> Any:
    """Synthetic baskets by the Quest method (Agrawal and Srikant, 1994). The default is T10.I4.

    The first n baskets are the same however many are asked for, so the tail of a longer run is a
    natural increment to a shorter one.

    Args:
        con: A DuckDB connection. The rows are kept in a temporary table until it is closed.
        baskets: How many baskets, the paper's D. They are numbered from 1, and none is empty.
        basket_size: Their mean size, T.
        pattern_size: The mean size of the patterns that baskets are made from, I.
        items: How many items there are, N. They are numbered from 1.
        patterns: How many patterns there are, L.
        seed: The same seed gives the same rows.

    Returns:
        A DuckDB relation (basket, item), in that order.
    """
    from imsc_sql.datasets.blocks import load_quest
    from imsc_sql.datasets.quest import Shape
    from imsc_sql.engines.duckdb import DuckDBEngine

    engine = engine_for(con)
    if not isinstance(engine, DuckDBEngine):
        raise engine.lacks("generate()", "Generate on a DuckDB connection, and copy the rows over.")
    shape = Shape(
        basket_size=_within("basket_size", basket_size, 1, 1000),
        pattern_size=_within("pattern_size", pattern_size, 1, 100),
        items=_within("items", items, 1, 10**9),
        patterns=_within("patterns", patterns, 1, 100_000),
    )
    if max(basket_size, pattern_size) > items:
        raise ImscError(
            f"basket_size ({basket_size}) and pattern_size ({pattern_size}) cannot be more than "
            f"items ({items}). Lower them, or raise items."
        )
    baskets = _within("baskets", baskets, 0, 10**9)
    table = load_quest(engine, shape, baskets, _within("seed", seed, 0, 2**64 - 1))
    return engine.result(engine.select(table))


def _within(name: str, value: object, least: int, most: int) -> int:
    is_whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if not is_whole or not least <= (number := int(str(value))) <= most:
        raise ImscError(f"{name} must be a whole number from {least} to {most:,}, not {value!r}.")
    return number
