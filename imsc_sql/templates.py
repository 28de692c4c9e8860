"""Renders the Jinja templates under sql/ for one engine, and the report's page."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path

import jinja2
import sqlglot
from sqlglot import exp

from imsc_sql.errors import ImscError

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
    """Render sql/<template>.sql, or its override under sql/engines/<dialect>/."""
    rendered = _environment(dialect).get_template(f"{template}.sql").make_module(context)
    joins_whole_sets = getattr(rendered, "joins_whole_sets", None)
    if joins_whole_sets is None:
        joins_whole_sets = _any_joins_whole_sets(context.values())
    return Step(template, str(rendered).strip(), joins_whole_sets)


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
    return exp.to_identifier(_without_nul(name), quoted=True).sql(dialect=dialect)


def name_parts(dotted: str, dialect: str) -> list[str]:
    """The parts of a name such as shop."Order Lines"; none if it is not a SQL name."""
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
        return exp.Literal.string(_without_nul(value)).sql(dialect=dialect)
    return exp.convert(value).sql(dialect=dialect)


def _without_nul(text: str) -> str:
    if "\0" in text:
        raise ImscError(f"{text!r} holds a NUL character, which SQL cannot express. Remove it.")
    return text


@cache
def _environment(dialect: str) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([SQL_ROOT / "engines" / dialect, SQL_ROOT]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters["name"] = lambda name: quote(name, dialect)
    environment.filters["literal"] = lambda value: literal(value, dialect)
    environment.globals["sql"] = environment.get_template("dialect.sql").module
    environment.globals["common"] = environment.get_template("common.sql").module
    return environment
