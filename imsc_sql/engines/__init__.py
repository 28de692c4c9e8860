"""The databases the product runs in. An engine knows tables and transactions, not itemsets."""

from importlib import import_module

from imsc_sql.engines.base import Engine
from imsc_sql.errors import ImscError

__all__ = ["Engine", "engine_for"]

# By the package that a connection comes from. Engines load on demand: most drivers are optional.
_ENGINES = {
    "duckdb": ("duckdb", "DuckDBEngine"),
    "_duckdb": ("duckdb", "DuckDBEngine"),
    "psycopg": ("postgres", "PostgresEngine"),
    "pyspark": ("spark", "SparkEngine"),
}


def engine_for(connection: object) -> Engine:
    """Wrap a user's connection."""
    if isinstance(connection, Engine):
        return connection
    for kind in type(connection).__mro__:
        if found := _ENGINES.get(kind.__module__.partition(".")[0]):
            module, name = found
            engine: Engine = getattr(import_module(f"{__name__}.{module}"), name)(connection)
            return engine
    raise ImscError(
        "The first argument must be a DuckDB connection, a psycopg connection or a Spark session, "
        f"not a {type(connection).__name__}. Open one with duckdb.connect('shop.duckdb')."
    )
