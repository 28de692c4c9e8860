"""report(): a model as one HTML file."""

from dataclasses import KW_ONLY, dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from imsc_sql import domains
from imsc_sql.api import answers
from imsc_sql.declaration import REQUIRED, Option, options_of, takes
from imsc_sql.engines import engine_for
from imsc_sql.readers.interface import Limit, RuleFilters
from imsc_sql.reports import document
from imsc_sql.reports.content import Content, Record, conditions, crossings, label
from imsc_sql.results import fetch_rows


@dataclass
class _ReportCall(RuleFilters):
    path: Option[str | PathLike[str], str] = Option(domains.TEXT, "The file to write.", REQUIRED)
    _: KW_ONLY
    title: Option[str | None, str | None] = Option(domains.TEXT, "The heading of the page.")
    top: Limit = Option(domains.WHOLE, "The most rules to keep.", 100_000)


_OPTIONS = options_of(_ReportCall, path=None, title="path", top="max_p_value")


@takes(_ReportCall, _OPTIONS.values())
def report(con: Any, name: str, **given: Any) -> Path:
    """Write the model's rules, last changes and runs as one HTML file that works offline.

    The rules are chosen as by rules(). Of more than `top`, those with the highest lift are kept,
    and the page says so; None keeps all. Returns the file's path.

    Args:
        con: A DuckDB connection, a psycopg connection or a Spark session.
        name: The model.
    """
    filters = {key: given.get(key, option.default) for key, option in _OPTIONS.items()}
    title, top = filters.pop("title"), _OPTIONS["top"].checked(filters.pop("top"))
    target = document.destination(filters.pop("path"))
    # Items may come as an iterator, which can be read only once.
    filters |= {
        key: _OPTIONS[key].checked(value)
        for key, value in filters.items()
        if _OPTIONS[key].domain.is_list
    }
    engine = engine_for(con)
    with engine.reading():
        runs = _records(answers.runs(engine, name))
        # One more than is kept tells whether any were left out.
        rules = _records(
            answers.rules(engine, name, **filters, order_by="lift", top=top and top + 1)
        )
        # In a first run every itemset is a winner, which is no news.
        changes = _records(answers.changes(engine, name)) if runs[-1]["run"] > 1 else []
    content = Content(
        title=label(title or f"Association rules in {name}"),
        model=label(name),
        conditions=conditions(filters),
        rules=rules[:top],
        has_more_rules=top is not None and len(rules) > top,
        winners=crossings(changes, "winner"),
        losers=crossings(changes, "loser"),
        runs=runs,
    )
    document.save(content, target)
    return target


def _records(result: Any) -> list[Record]:
    columns = result.columns
    return [dict(zip(columns, row, strict=True)) for row in fetch_rows(result)]
