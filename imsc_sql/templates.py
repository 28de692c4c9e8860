"""Renders the Jinja templates under sql/ for one engine, and the report's page.

Importing Jinja and sqlglot and compiling the templates would take most of a short command's time.
So they are imported when needed, and compiled templates are kept in the user's cache folder.
"""

import math
import os
import sys
import zlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from imsc_sql.errors import ImscError

if TYPE_CHECKING:
    import jinja2

_PACKAGE = Path(__file__).parent
# A wheel carries the templates inside the package; a checkout has them beside it.
SQL_ROOT = _PACKAGE / "_sql" if (_PACKAGE / "_sql").is_dir() else _PACKAGE.parent / "sql"


@dataclass(frozen=True)
class Step:
    """Rendered SQL and the name of the template it came from.

    Inside another template a step prints as a subquery, so it can stand wherever a table can.
    """

    name: str
    sql: str
    joins_whole_sets: bool = False
    """Its joins read all of both sides, and are written in a good order. Other steps may hold a
    user's query, or reach a few rows through an index. A template says so by setting this name."""

    def wrapped(self, sql: str) -> "Step":
        """A statement around this step, which has the same name and needs."""
        return replace(self, sql=sql)

    def __str__(self) -> str:
        return f"(\n{self.sql}\n)"


Table = Step | str
"""Anything that may follow FROM: a step, or a table's name ready for SQL."""


def render(dialect: str, template: str, /, **context: object) -> Step:
    """Render sql/<template>.sql, or its override under sql/engines/<dialect>/.

    Statements that are one thought share a file, as its macros: 'mining/levels.pair_counts'.
    """
    file, _, statement = template.partition(".")
    rendered = _environment(dialect).get_template(f"{file}.sql").make_module(context)
    text = getattr(rendered, statement)() if statement else rendered
    joins_whole_sets = getattr(rendered, "joins_whole_sets", None)
    if joins_whole_sets is None:
        joins_whole_sets = _any_joins_whole_sets(context.values())
    return Step(template, str(text).strip(), joins_whole_sets)


def _any_joins_whole_sets(values: Iterable[object]) -> bool:
    """A template that does not say has the needs of the steps that it is given."""
    return any(
        _any_joins_whole_sets(value)
        if isinstance(value, list | tuple)
        else isinstance(value, Step) and value.joins_whole_sets
        for value in values
    )


def render_html(template: Path, /, **context: object) -> str:
    """Render a web page, in which every value is escaped unless the template marks it safe."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(template.parent),
        undefined=jinja2.StrictUndefined,
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.get_template(template.name).render(context)


@lru_cache(maxsize=4096)
def quote(name: str, dialect: str) -> str:
    """A user's name for a table or column, as an identifier."""
    _refuse_nul(name)
    if dialect == "duckdb":
        return _doubling('"', name)
    from sqlglot import exp

    return exp.to_identifier(name, quoted=True).sql(dialect=dialect)


def name_parts(dotted: str, dialect: str) -> list[str]:
    """The parts of a name such as shop."Order Lines"; none if it is not a SQL name."""
    import sqlglot
    from sqlglot import exp

    try:
        table = sqlglot.parse_one(dotted, dialect=dialect, into=exp.Table)
    except sqlglot.errors.SqlglotError:
        return []
    is_bare = isinstance(table, exp.Table) and not any(
        value for key, value in table.args.items() if key not in {"this", "db", "catalog"}
    )
    if not is_bare or not all(isinstance(part, exp.Identifier) for part in table.parts):
        return []
    return [part.name for part in table.parts]


def literal(value: object, dialect: str) -> str:
    """A Python value as a SQL literal.

    Values are written out, not bound, because views and macros take no parameters and steps
    nest inside each other. It also makes every traced statement runnable as it stands.
    """
    if isinstance(value, str):
        _refuse_nul(value)
    if dialect == "duckdb":
        if type(value) is str:
            return _doubling("'", value)
        if value is None:
            return "NULL"
        if type(value) is bool:
            return str(value).upper()
        if type(value) is int or (type(value) is float and 0 <= value < math.inf):
            return str(value)
    from sqlglot import exp

    node = exp.Literal.string(value) if isinstance(value, str) else exp.convert(value)
    return node.sql(dialect=dialect)


def _doubling(mark: str, text: str) -> str:
    """DuckDB's whole rule for quoting, as it has no other escapes. A test holds it to sqlglot's."""
    return f"{mark}{text.replace(mark, mark * 2)}{mark}"


def _refuse_nul(text: str) -> None:
    if "\0" in text:
        raise ImscError(f"{text!r} holds a NUL character, which SQL cannot express. Remove it.")


class _CacheFolder:
    """Compiled templates, which Jinja checks against their source before it uses them."""

    def get(self, key: str) -> bytes:
        stored = self._path(key).read_bytes()
        return stored[4:] if stored[:4] == self._checksum(stored[4:]) else b""

    def set(self, key: str, value: bytes, timeout: int | None = None) -> None:
        self._path(key).write_bytes(self._checksum(value) + value)

    def _checksum(self, value: bytes) -> bytes:
        """Tells a file that is damaged, or that another process is still writing."""
        return zlib.crc32(value).to_bytes(4, "big")

    def _path(self, key: str) -> Path:
        home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
        folder = home / "imsc_sql" / "templates"
        # They are code, so they must be this user's own. Under sudo the home may be another's.
        nearest = next(path for path in (folder, *folder.parents) if path.exists())
        if hasattr(os, "geteuid") and nearest.stat().st_uid != os.geteuid():
            raise PermissionError(folder)
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return folder / key


@cache
def _environment(dialect: str) -> "jinja2.Environment":
    import jinja2

    # A compiled template holds what the filters below made of its constants.
    edition = f"{dialect}-{sys.implementation.cache_tag}-{zlib.crc32(Path(__file__).read_bytes())}-"
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([SQL_ROOT / "engines" / dialect, SQL_ROOT]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        # It takes any store with get() and set(), and goes on without one that fails.
        bytecode_cache=jinja2.MemcachedBytecodeCache(_CacheFolder(), prefix=edition),
    )
    environment.filters["name"] = lambda name: quote(name, dialect)
    environment.filters["literal"] = lambda value: literal(value, dialect)
    environment.globals["sql"] = environment.get_template("dialect.sql").module
    environment.globals["common"] = environment.get_template("common.sql").module
    return environment
