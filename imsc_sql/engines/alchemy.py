"""Finds the driver's own connection inside an engine or connection of SQLAlchemy's."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from imsc_sql.errors import ImscError


def is_wrapper(given: object) -> bool:
    # SQLAlchemy is no dependency. Whoever has one of its objects has imported it.
    sqlalchemy = sys.modules.get("sqlalchemy")
    return bool(
        sqlalchemy and isinstance(given, sqlalchemy.engine.Engine | sqlalchemy.engine.Connection)
    )


def driver_of(wrapper: Any) -> str:
    """The package that it connects through, if that is one that an engine takes."""
    dialect = wrapper.dialect
    if dialect.name == "duckdb":
        return "duckdb"
    if dialect.driver == "psycopg" and not dialect.is_async:
        return "psycopg"
    raise ImscError(
        f"This SQLAlchemy {type(wrapper).__name__} connects through {dialect.name}+"
        f"{dialect.driver}. Pass one whose URL starts with postgresql+psycopg:// (after "
        "pip install 'psycopg[binary]') or with duckdb://."
    )


@contextmanager
def borrowed(given: Any) -> Iterator[tuple[Any, bool]]:
    """The driver's connection, and whether SQLAlchemy has begun a transaction on it."""
    if not is_wrapper(given):
        yield given, False
    elif _is_pool(given):
        with _connect(given) as connection:
            yield _inside(connection), False
    else:
        yield _inside(given), given.in_transaction()


def duckdb_connection(wrapper: Any) -> Any:
    with borrowed(wrapper) as (proxy, _):
        # A relation outlives the call, so it cannot stay on a connection that goes back to a pool.
        # The dialect's proxy passes methods on, and a method knows its object.
        return proxy.duplicate() if _is_pool(wrapper) else proxy.sql.__self__


def _is_pool(wrapper: Any) -> bool:
    return wrapper.engine is wrapper


def _connect(pool: Any) -> Any:
    try:
        return pool.connect()
    except sys.modules["sqlalchemy"].exc.SQLAlchemyError as error:
        reason = " ".join(str(getattr(error, "orig", error)).split())
        raise ImscError(f"SQLAlchemy could not connect. Check its URL: {reason}") from error


def _inside(connection: Any) -> Any:
    if connection.closed or connection.invalidated:
        raise ImscError("The SQLAlchemy connection is closed. Open a new one.")
    return connection.connection.driver_connection
