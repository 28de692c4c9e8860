"""Puts generated rows into DuckDB one block at a time, so that Python never holds them all."""

from dataclasses import astuple

from imsc_sql.datasets.quest import Shape, quest_rows
from imsc_sql.engines.duckdb import DuckDBEngine


def load_quest(engine: DuckDBEngine, shape: Shape, baskets: int, seed: int) -> str:
    """Fill a temporary table, which DuckDB can spill to disk, and return its name."""
    # Named by its contents: a repeated call takes no more room, and spoils no earlier result.
    table = "_".join(map(str, ("imsc_quest", baskets, *astuple(shape), seed)))
    block = f"{table}_block"
    engine.rows("datasets/create", table=table)
    for basket, item in quest_rows(shape, baskets, seed):
        engine.connection.register(block, {"basket": basket, "item": item})
        try:
            engine.rows("datasets/append", table=table, block=block)
        finally:
            engine.connection.unregister(block)
    return table
