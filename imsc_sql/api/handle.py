"""Model, the handle on one stored model, and mine(), which makes one in memory."""

import inspect
import re
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, fields
from fractions import Fraction
from functools import partial, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from imsc_sql import domains
from imsc_sql.api import answers, audit, description, lifecycle, page
from imsc_sql.api.emptiness import why_empty
from imsc_sql.api.result import Result
from imsc_sql.declaration import REQUIRED, Option, options_of, takes
from imsc_sql.display import markup
from imsc_sql.display.escapes import visible, without_passwords
from imsc_sql.engines import engine_for
from imsc_sql.errors import ImscError, brief
from imsc_sql.mining.notes import reading_of
from imsc_sql.options import DEFAULT_TOP_ITEMSETS, Options
from imsc_sql.readers import queries
from imsc_sql.readers.interface import READERS
from imsc_sql.results import native_of
from imsc_sql.settings import Settings
from imsc_sql.store import catalog
from imsc_sql.store.runs import Run, figures_of

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")

_HELP_OF_OWN = re.compile(r"^    (con|name): .*\n?", re.MULTILINE)
_NAME = "baskets"


def _method(
    function: Callable[Concatenate[Any, str, Arguments], Answer],
) -> Callable[Concatenate["Model", Arguments], Answer]:
    """A function of (con, name, ...) as a method, with the rest of its signature and its help."""

    @wraps(function)
    def method(self: "Model", /, *args: Any, **kwargs: Any) -> Answer:
        named: Any = {key: _readable(self.con, value) for key, value in kwargs.items()}
        placed: Any = [_readable(self.con, value) for value in args]
        return function(self.con, self.name, *placed, **named)

    signature = inspect.signature(function)
    _, _, *rest = signature.parameters.values()
    own = inspect.Parameter("self", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    vars(method)["__signature__"] = signature.replace(parameters=[own, *rest])
    method.__qualname__ = f"Model.{function.__name__}"
    doc = _HELP_OF_OWN.sub("", inspect.getdoc(function) or "")
    method.__doc__ = doc.removesuffix("Args:\n").rstrip()
    return method


def _reader(
    function: Callable[Concatenate[Any, str, Arguments], Any],
) -> Callable[Concatenate["Model", Arguments], Result]:
    @wraps(function)
    def read(con: Any, name: str, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        native, reader = function(con, name, *args, **kwargs), function.__name__
        given = dict(zip(READERS[reader], args, strict=False)) | kwargs
        return Result(con, native, kwargs.get("top"), partial(why_empty, reader, con, name, given))

    vars(read)["__signature__"] = inspect.signature(function).replace(return_annotation=Result)
    return _method(read)


class Model:
    """A stored model. Its methods are the functions that take (con, name, ...), less those two.

    It keeps nothing itself, so it always shows the model as it is in the database.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model.

    Raises:
        ImscError: If there is no such model. maintain() or mine() makes one.
    """

    def __init__(self, con: Any, name: str) -> None:
        catalog.load(engine_for(con), name)
        self.con = con
        self.name = name

    maintain = _method(lifecycle.maintain)
    drop = _method(lifecycle.drop)
    verify = _method(audit.verify)
    describe = _method(description.describe)
    report = _method(page.report)

    itemsets = _reader(answers.itemsets)
    rules = _reader(answers.rules)
    highlights = _reader(answers.highlights)
    recommend = _reader(answers.recommend)
    recommend_for = _reader(answers.recommend_for)
    measure = _reader(answers.measure)
    related = _reader(answers.related)
    baskets = _reader(answers.baskets)
    changes = _reader(answers.changes)
    runs = _reader(answers.runs)

    @property
    def run(self) -> Run:
        """The last run, whoever made it."""
        engine = engine_for(self.con)
        stored = catalog.load(engine, self.name)
        runs = queries.query(engine, stored, "runs", {})
        columns = [engine.quote(field.name) for field in fields(Run)]
        (row,) = engine.execute(engine.select(runs, columns, f"run = {stored.state.run}"))
        return Run(*row)

    def __repr__(self) -> str:
        width = shutil.get_terminal_size().columns
        lines = (
            textwrap.fill(
                visible(text), width, initial_indent=f"  {name:11}", subsequent_indent=" " * 13
            )
            for name, text in self._facts()
        )
        return "\n".join([self._title(), *lines])

    def _repr_html_(self) -> str:
        return markup.html_record(self._title(), self._facts())

    def _title(self) -> str:
        return f"Model {self.name!r} on {engine_for(self.con).title}"

    def _facts(self) -> Iterator[tuple[str, str]]:
        try:
            stored, run = catalog.load(engine_for(self.con), self.name), self.run
        except ImscError as error:  # It was dropped, or its connection closed.
            yield "error", str(error)
            return
        yield "data", reading_of(stored)
        if origin := stored.holdings.origin:
            yield "source", brief(without_passwords(origin.text))
        yield "threshold", _threshold(stored.settings)
        yield f"run {run.run}", f"{run.scenario}: {figures_of(run)}"
        yield "try", ".highlights(), .rules(), .itemsets(), .recommend(items), .report(path)"


@dataclass
class _MineCall(Options):
    source: Option[object, object] = Option(
        domains.DATA,
        "A data frame, a file, a glob, a SELECT over files, a relation or a list of lists.",
        REQUIRED,
    )
    _: KW_ONLY
    name: Option[str, str] = Option(domains.TEXT, "What to call the model.", _NAME)


@takes(_MineCall, options_of(_MineCall, source=None).values())
def mine(**given: Any) -> Model:
    """Mine some data, with no connection, name or threshold to choose.

    The model lives in a DuckDB database in memory, which is its `con`.

    Args:

    Raises:
        ImscError: For bad input or a refused job.
    """
    import duckdb

    name, source = given.pop("name", _NAME), given["source"]
    if source is None or type(source).__module__.startswith("pyspark."):
        raise ImscError(
            f"mine() takes a data frame, a file or a list of lists, not {brief(source)}. Data in "
            "a database or Spark is mined there: call maintain(con, name), then Model(con, name)."
        )
    con = duckdb.connect()
    # DuckDB's own bar would print into a pipe. In Jupyter without ipywidgets it is off, and fixed.
    with suppress(duckdb.InvalidInputException):
        con.execute("set enable_progress_bar = false").fetchall()
    try:
        lifecycle.maintain(con, name, **{key: _readable(con, given[key]) for key in given})
    except BaseException:
        con.close()
        raise
    return Model(con, name)


def _readable(con: Any, value: Any) -> Any:
    """An argument as `con` can read it. Another DuckDB connection's relation is copied."""
    value, duckdb = native_of(value), sys.modules.get("duckdb")
    if not duckdb or not isinstance(value, duckdb.DuckDBPyRelation):
        return value
    if not isinstance(con, duckdb.DuckDBPyConnection):
        return value
    try:
        value.cross(con.sql("select 1"))
    except duckdb.Error:
        try:
            return value.to_arrow_table()
        except (ImportError, duckdb.Error) as error:
            raise ImscError(
                "The relation is of another connection, and could not be copied through pyarrow. "
                f"Pass its own connection to maintain(). The reason: {error}"
            ) from error
    return value


def _threshold(settings: Settings) -> str:
    if settings.min_support:
        return f"min_support={float(Fraction(settings.min_support)):.10g}"
    if settings.min_count:
        return f"min_count={settings.min_count}"
    note = ", the default" if settings.top_itemsets == DEFAULT_TOP_ITEMSETS else ""
    return f"top_itemsets={settings.top_itemsets}{note}: it follows the data on every run"
