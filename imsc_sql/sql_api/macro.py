"""maintain() as a DuckDB table macro.

Python can give DuckDB only scalar functions, and they cannot use the connection that calls them.
So a temporary macro packs its arguments as JSON, and a function does the run on a cursor.
"""

import json
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import asdict, dataclass
from decimal import Decimal
from typing import Any, get_args, get_type_hints
from weakref import WeakValueDictionary

import duckdb

from imsc_sql.api.lifecycle import maintain
from imsc_sql.declaration import REMEMBERED
from imsc_sql.engines import Engine, engine_for
from imsc_sql.errors import ImscError
from imsc_sql.options import maintain_options
from imsc_sql.sql_api import visibility
from imsc_sql.sql_api.signals import on_ctrl_c
from imsc_sql.store.runs import Run
from imsc_sql.templates import render

_NOT_NAMED = (
    "An argument is named with =>, as in maintain('sales', min_support => 0.02). "
    "DuckDB takes a bare = for a comparison."
)

# The default of every option, since NULL has a meaning: it switches a setting off.
_OMITTED = repr(REMEMBERED)
# What a cursor must take over from the caller's session to find and read the same data.
_SESSION_SETTINGS = ("search_path", "file_search_path", "TimeZone")
_SQL_TYPES = {str: "varchar", int: "bigint", float: "double"}

# Weak, or a connection that its owner has let go would keep its file locked.
_callers: WeakValueDictionary[int, duckdb.DuckDBPyConnection] = WeakValueDictionary()
_registering = threading.Lock()

running_model: ContextVar[str] = ContextVar("running_model")
"""The model that this thread is maintaining, for whoever shows its warnings."""


@dataclass(frozen=True)
class _Call:
    caller: duckdb.DuckDBPyConnection
    session: dict[str, str]
    name: Any
    options: dict[str, Any]

    @classmethod
    def unpack(cls, packed: str) -> "_Call":
        call = json.loads(packed)
        given = {
            key: Decimal(argument["text"]) if argument["is_decimal"] else argument["value"]
            for key, argument in call["arguments"].items()
            if argument["text"] != _OMITTED
        }
        return cls(_callers[call["caller"]], call["session"], given.pop("name", None), given)

    @contextmanager
    def engine(self) -> Iterator[Engine]:
        with self.caller.cursor() as cursor, on_ctrl_c(cursor.interrupt):
            engine = engine_for(cursor)
            for setting, value in self.session.items():
                if engine.row("sql_api/setting", setting=setting) != (value,):
                    engine.rows("sql_api/set_setting", setting=setting, value=value)
            try:
                yield engine
            finally:
                cursor.interrupt()  # After Ctrl-C a statement may still run, and close() waits.


def install(connection: Any) -> None:
    _register_functions(connection)
    _callers[id(connection)] = connection
    columns = {
        column: _SQL_TYPES[(get_args(kind) or [kind])[0]]
        for column, kind in get_type_hints(Run).items()
    }
    engine_for(connection).rows(
        "sql_api/maintain",
        caller=id(connection),
        options=list(maintain_options()),
        omitted=_OMITTED,
        session=_SESSION_SETTINGS,
        columns=columns,
        not_named=_NOT_NAMED,
    )


def _register_functions(connection: duckdb.DuckDBPyConnection) -> None:
    """Functions belong to the whole database, and outlive the connection that registered them.

    They must be module-level ones: DuckDB would go on calling a closure after it has been freed.
    A cursor registers them, so that the caller's transaction is left alone.
    """
    text = duckdb.sqltype("varchar")
    try:
        with _registering, connection.cursor() as cursor, suppress(duckdb.CatalogException):
            cursor.create_function("imsc_probe", _probe, [text], text, side_effects=True)
            cursor.create_function("imsc_run", _run, [text] * 2, text, side_effects=True)
    except duckdb.ConnectionException as error:
        raise ImscError("The connection is closed. Open one with imsc_sql.connect().") from error


def _probe(packed: str) -> str:
    """Called while the statement is bound: the query that shows what the caller sees."""
    call = _Call.unpack(packed)
    probe = render("duckdb", "sql_api/probes", probes=[])
    with suppress(ImscError), call.engine() as engine:  # The run will say what is wrong.
        probe = visibility.probe(engine, call.name, call.options)
    return probe.sql


def _run(packed: str, digests: str) -> str:
    """The run or its error, as JSON. DuckDB would bury an exception in a traceback."""
    call = _Call.unpack(packed)
    running = running_model.set(call.name)
    try:
        with (
            call.engine() as engine,
            visibility.as_caller_sees(engine, call.name, call.options, json.loads(digests)),
        ):
            return json.dumps(asdict(maintain(engine, call.name, **call.options)))
    except ImscError as error:
        return json.dumps({"error": str(error)})
    except KeyboardInterrupt:
        call.caller.interrupt()  # So that the statement ends as any interrupted one does.
        return json.dumps({"error": "maintain() was interrupted."})
    finally:
        running_model.reset(running)
