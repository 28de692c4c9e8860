"""The commands that read. When a reader finds nothing, standard error says why."""

import inspect
import math
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import click

import imsc_sql
from imsc_sql.cli import flags
from imsc_sql.cli.databases import opened
from imsc_sql.cli.output import messages
from imsc_sql.cli.output.printer import Output
from imsc_sql.cli.output.rows import Records, Result
from imsc_sql.errors import ImscWarning, listing
from imsc_sql.readers.interface import READERS

_LOWER_SUPPORT = "Mine with a lower --min-support or --min-count, or a higher --top-itemsets."
_SIDES = ("antecedent", "consequent")
_NARROWING = {
    *("contains_any", "antecedent_any", "consequent_any", "without"),
    *("min_size", "max_size", "min_count", "target"),
}
# The options of rules() that _no_rules() does without, to find the best rule that was missed.
_LOOSENED = ("min_confidence", "min_lift", "max_p_value", "non_redundant", "order_by", "top")


def _reader_command(reader: str) -> click.Command:
    """Its flags are the reader's options, and its help is the first line of the function's."""
    summary = (inspect.getdoc(getattr(imsc_sql, reader)) or "").partition("\n")[0]
    short = f"{summary.partition(':')[0].rstrip('.')}."

    @click.command(flags.dashed(reader), help=summary, short_help=short)
    @flags.model
    @flags.of_options(READERS[reader].values())
    @flags.output
    def read(database: str, name: str, output: Output, **options: Any) -> None:
        with opened(database, "read") as con:
            show(reader, con, name, flags.given(options), output)

    return read


READER_COMMANDS = [_reader_command(reader) for reader in READERS]


@click.command()
@flags.database
@flags.output
def models(database: str, output: Output) -> None:
    """List the models in a database."""
    with opened(database, "read") as con:
        if not output.write(imsc_sql.models(con)):
            messages.say("No models. Create one with `imsc maintain`.")


@click.command()
@flags.model
@flags.output
def describe(database: str, name: str, output: Output) -> None:
    """Print a model's source and all its settings."""
    with opened(database, "read") as con:
        settings = imsc_sql.describe(con, name)
    output.write(Records(list(settings), [settings]), is_record=True)


def show(reader: str, con: Any, name: str, filters: Mapping[str, Any], output: Output) -> None:
    if not output.write(getattr(imsc_sql, reader)(con, name, **filters)):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ImscWarning)  # Asking again would repeat them.
            messages.say(_why_empty(reader, con, name, filters))


def _why_empty(reader: str, con: Any, name: str, filters: Mapping[str, Any]) -> str:
    """Found by asking again with less."""
    match reader:
        case "itemsets":
            return _no_itemsets(con, name, filters)
        case "rules":
            return _no_rules(con, name, filters)
        case "recommend":
            return _no_recommendations(con, name, filters["items"])
        case "changes":
            return "No changes: no itemset became frequent in that run, or ceased to be."
        case "highlights":
            return "No highlights: no rule stands out from chance. `imsc rules` lists them all."
        case "recommend_for":
            return "Nothing to recommend for any cart. Try a lower --min-confidence."
    return "No rows."


def _no_itemsets(con: Any, name: str, filters: Mapping[str, Any]) -> str:
    reason = _lack_of_items(con, name, filters.get("contains", []))
    if not reason and _NARROWING.isdisjoint(filters):
        reason = "none of that kind holds all those items."
    return f"No itemsets: {reason or 'none of that kind passes those filters.'}"


def _no_rules(con: Any, name: str, filters: Mapping[str, Any]) -> str:
    sides = {side: filters[side] for side in _SIDES if side in filters}
    if reason := _lack_of_items(con, name, [item for items in sides.values() for item in items]):
        return f"No rules: {reason}"
    shape = {key: value for key, value in filters.items() if key not in _LOOSENED}

    def best(measure: str) -> float | None:
        rules = imsc_sql.rules(con, name, min_confidence=0, order_by=measure, top=1, **shape)
        return _first(rules, measure)

    confidence = best("confidence")
    if confidence is None:
        if narrowing := [f"--{flags.dashed(key)}" for key in shape if key in _NARROWING]:
            return f"No rules: none passes {', '.join(narrowing)}, at any confidence."
        reason = "none has those items on those sides" if sides else "no pair of items is frequent"
        return f"No rules: {reason}. {_LOWER_SUPPORT}"
    facts = [f"the best confidence is {_rounded_down(confidence)}"]
    loosen = ["--min-confidence"]
    if "min_lift" in filters:
        facts.append(f"the best lift is {_rounded_down(best('lift') or 0)}")
        loosen.append("--min-lift")
    if "max_p_value" in filters:
        facts.append(f"the least p-value is {best('p_value'):.3g}")
        loosen.append("--max-p-value")
    return f"No rules pass: {', '.join(facts)}. Loosen {' or '.join(loosen)}."


def _no_recommendations(con: Any, name: str, items: Sequence[str]) -> str:
    best = _first(imsc_sql.recommend(con, name, items, min_confidence=0, top=1), "confidence")
    if best is not None:
        reason = f"the best confidence is {_rounded_down(best)}. Lower --min-confidence."
    else:
        reason = _lack_of_items(con, name, items) or "no rule leads from these items to another."
    return f"Nothing to recommend: {reason}"


def _lack_of_items(con: Any, name: str, items: Sequence[str]) -> str | None:
    def holds(**filters: Any) -> bool:
        return bool(imsc_sql.itemsets(con, name, top=1, **filters).fetchall())

    if not holds():
        return f"nothing is frequent. {_LOWER_SUPPORT}"
    if rare := [item for item in items if not holds(contains=[item])]:
        return f"not a frequent item: {listing(rare)}. Check the spelling, or lower the threshold."
    return None


def _first(result: Result, column: str) -> float | None:
    rows = result.fetchall()
    return float(rows[0][result.columns.index(column)]) if rows else None


def _rounded_down(measure: float) -> str:
    """So that passing it as the threshold finds the rule."""
    return f"{math.floor(round(measure * 10_000, 6)) / 10_000:.10g}"
