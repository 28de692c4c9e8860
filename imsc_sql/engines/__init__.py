"""The databases the product runs in. An engine knows tables and transactions, not itemsets."""

from imsc_sql.engines import alchemy
from imsc_sql.engines.base import Engine
from imsc_sql.errors import ImscError

__all__ = ["Engine", "engine_for"]

_PSYCOPG = (
    "On PostgreSQL, pass a connection of psycopg 3: pip install 'psycopg[binary]', and open it "
    "with psycopg.connect(url)."
)
# By the package that a connection comes from.
_ADVICE = {
    **dict.fromkeys(["psycopg2", "asyncpg", "pg8000", "adbc_driver_postgresql"], _PSYCOPG),
    "psycopg_pool": "Take one from the pool: with pool.connection() as con.",
    "sqlalchemy": (
        "From SQLAlchemy, pass an Engine or a Connection that is not async, such as "
        "session.connection()."
    ),
}


def engine_for(connection: object) -> Engine:
    """Wrap a user's connection. Engines are imported on demand, as most drivers are optional."""
    if isinstance(connection, Engine):
        return connection
    packages = [kind.__module__.partition(".")[0] for kind in type(connection).__mro__]
    if is_wrapped := alchemy.is_wrapper(connection):
        packages = [alchemy.driver_of(connection)]

    if "duckdb" in packages or "_duckdb" in packages:
        from imsc_sql.engines.duckdb import DuckDBEngine

        return DuckDBEngine(alchemy.duckdb_connection(connection) if is_wrapped else connection)
    if "psycopg" in packages:
        from imsc_sql.engines.postgres import PostgresEngine

        return PostgresEngine(connection)
    if "pyspark" in packages:
        from imsc_sql.engines.spark import SparkEngine

        return SparkEngine(connection)

    given, advice = type(connection).__name__, "Open one with duckdb.connect('shop.duckdb')."
    if package := next((package for package in packages if package in _ADVICE), None):
        given, advice = f"{package} {given}", _ADVICE[package]
    raise ImscError(
        "The first argument must be a DuckDB connection, a psycopg connection or a Spark session, "
        f"not a {given}. {advice}"
    )
