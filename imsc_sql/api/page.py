"""report(): a model as one HTML file."""

from dataclasses import KW_ONLY, dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from imsc_sql import domains
from imsc_sql.api import answers
from imsc_sql.declaration import REQUIRED, Option, options_of, takes
from imsc_sql.engines import Engine, engine_for
from imsc_sql.readers.interface import Limit, RuleFilters
from imsc_sql.reports import document
from imsc_sql.reports.content import Content, conditions, label, names_by_text, names_in
from imsc_sql.reports.crossings import crossings
from imsc_sql.reports.findings import LISTED_FINDINGS, Record, findings_of, period_of
from imsc_sql.results import fetch_rows
from imsc_sql.store import catalog
from imsc_sql.store.model import Model


@dataclass
class _ReportCall(RuleFilters):
    path: Option[str | PathLike[str], str] = Option(domains.TEXT, "The file to write.", REQUIRED)
    _: KW_ONLY
    title: Option[str | None, str | None] = Option(domains.TEXT, "The heading of the page.")
    top: Limit = Option(domains.WHOLE, "The most rules to keep.", 100_000)


_OPTIONS = options_of(_ReportCall, path=None, title="path", top="max_p_value")


@takes(_ReportCall, _OPTIONS.values())
def report(con: Any, name: str, **given: Any) -> Path:
    """Write the model's highlights, rules, last changes and runs as one offline HTML file.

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
    subjects = [*(filters["antecedent"] or []), *(filters["consequent"] or [])]
    with engine.reading():
        model = catalog.load(engine, name)
        runs = _records(answers.runs(engine, name))
        # One more than is kept tells whether any were left out.
        rules = _records(
            answers.rules(engine, name, **filters, order_by="lift", top=top and top + 1)
        )
        # In a first run every itemset is a winner, which is no news.
        changes = _records(answers.changes(engine, name)) if runs[-1]["run"] > 1 else []
        highlights = _highlights(engine, name, subjects)
        period = period_of(engine, model)
        findings = findings_of(engine, model, highlights, period)
        excluded = model.settings.exclude or []
        labels = _labels(engine, model, [*subjects, *excluded])
    winners, losers = (
        crossings(changes, runs, change, model.settings) for change in ("winner", "loser")
    )
    shown = [*highlights, *rules[:top], *winners.listed, *losers.listed]
    names = names_in(shown, model.settings.groups or [])
    by_text = names_by_text(labels, names)
    content = Content(
        title=label(title or f"Association rules in {name}"),
        model=label(name),
        period=period,
        names=names,
        findings=findings,
        subjects=[by_text[item] for item in subjects],
        excluded=[by_text[item] for item in excluded],
        value_column=model.settings.value,
        conditions=conditions(filters, by_text),
        rules=rules[:top],
        has_more_rules=top is not None and len(rules) > top,
        winners=winners,
        losers=losers,
        runs=runs,
    )
    document.save(content, target)
    return target


def _highlights(engine: Engine, name: str, subjects: list[str]) -> list[Record]:
    """A report on some items has only the highlights that hold them, on either side."""
    rules = _records(answers.highlights(engine, name, top=None if subjects else LISTED_FINDINGS))
    return [
        rule
        for rule in rules
        if {str(item) for item in [*rule["antecedent"], *rule["consequent"]]} >= set(subjects)
    ]


def _labels(engine: Engine, model: Model, items: list[str]) -> dict[str, str]:
    """Of items that no reader's row may hold. One with no label is its own."""
    labels = {item: item for item in items}
    if items and model.shape.has_labels:
        table = engine.stored(model.table("labels"))
        labels.update(engine.rows("reports/findings.labels_of", labels=table, items=items))
    return labels


def _records(result: Any) -> list[Record]:
    columns = result.columns
    return [dict(zip(columns, row, strict=True)) for row in fetch_rows(result)]
