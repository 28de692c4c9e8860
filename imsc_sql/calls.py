"""Functions that earlier releases installed in PostgreSQL import this package by name."""

from imsc_sql.sql_api import plpython

__all__ = ["plpython"]
