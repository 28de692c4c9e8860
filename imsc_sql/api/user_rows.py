"""Opens the tables that readers take: the rules to measure, and the carts to recommend for."""

import csv
import json
import os
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import Any

from imsc_sql.domains import is_frame, item_texts
from imsc_sql.engines import Engine
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError, listing
from imsc_sql.readers.arguments import UserRows
from imsc_sql.templates import Step, Table

_ADDED_TO_CARTS = {"item", "confidence", "lift", "antecedent"}
_SIDES = ["antecedent", "consequent"]
_MOST_EXPORTED = 10_000
"""Rules from a file are spelled out in the query."""


def open_rules(engine: Engine, rules: object) -> UserRows | None:
    if rules is None:
        return None
    if _is_csv_file(rules) and not engine.find_table(str(rules)):
        rules = _exported_rules(Path(str(rules)).expanduser())
    if isinstance(rules, list | tuple):
        pairs = _sides(rules)
        items = sorted({item for pair in pairs for side in pair for item in side})
        return UserRows(engine.step("readers/pairs", pairs=pairs), items=items)
    table = _open(engine, "rules", rules)
    _other_columns(engine, "rules", table, _SIDES)
    return UserRows(table)


def open_carts(engine: Engine, carts: object) -> UserRows:
    table = _open(engine, "carts", carts)
    others = _other_columns(engine, "carts", table, ["items"])
    if taken := [name for name in others if name.lower() in _ADDED_TO_CARTS]:
        raise ImscError(f"The result has its own columns {listing(taken)}. Rename those of carts.")
    return UserRows(table, [f"cart.{engine.quote(name)}" for name in others])


def _is_csv_file(given: object) -> bool:
    is_named_so = isinstance(given, str | Path) and str(given).lower().endswith(".csv")
    # Unlike Path.is_file(), this takes a SELECT of any length.
    return is_named_so and os.path.isfile(os.path.expanduser(str(given)))  # noqa: PTH111, PTH113


def _exported_rules(path: Path) -> list[list[object]]:
    """Those of a CSV file as the command writes it, with each side as a list in JSON."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = list(islice(csv.DictReader(file), _MOST_EXPORTED + 1))
        rules = [[json.loads(row[side], parse_float=str) for side in _SIDES] for row in rows]
    except (OSError, csv.Error, KeyError, TypeError, ValueError) as error:
        raise ImscError(
            f"Cannot read rules from {str(path)!r} ({error!r}). It needs the columns antecedent "
            'and consequent with lists such as ["milk"], as `imsc rules --format csv` writes them.'
        ) from error
    if len(rules) > _MOST_EXPORTED:
        raise ImscError(
            f"{str(path)!r} has more than {_MOST_EXPORTED:,} rules. Pass so many as a table or a "
            "SELECT, such as \"select * from imsc.rules('name')\"."
        )
    return rules


def _open(engine: Engine, name: str, given: Any) -> Table:
    if isinstance(getattr(type(given), "sql", None), property):
        return Step(name, given.sql)  # A reader's result on PostgreSQL.
    if is_frame(given):
        return engine.adopt(given)
    if not isinstance(given, str) or not given:
        raise ImscError(f"{name} must be a table's name, a SELECT or a frame, not {given!r:.60}.")
    if found := engine.find_table(given):
        return found.sql
    from imsc_sql.sources import selects  # Slow to load, and a table needs none of it.

    if selects.looks_like_sql(given):
        return Step(name, selects.checked_query(given, engine.dialect))
    file = ", or an existing .csv file that a reader wrote" if name == "rules" else ""
    raise ImscError(
        f"There is no table {given!r}. Tables: {listing(engine.table_names())}. "
        f"Pass one of them as {name}, or a SELECT{file}."
    )


def _other_columns(engine: Engine, name: str, table: Table, lists: list[str]) -> list[str]:
    columns = engine.columns(table)
    found = {column.name.lower() for column in columns if Kind.of(column.type) is Kind.LIST}
    if missing := [column for column in lists if column not in found]:
        raise ImscError(
            f"{name} needs a list of items in {listing(missing)}. Its columns: "
            f"{listing(f'{column.name} {column.type}' for column in columns)}. "
            "Pass a SELECT that makes it."
        )
    return [column.name for column in columns if column.name.lower() not in lists]


def _sides(rules: Iterable[object]) -> list[tuple[list[str], list[str]]]:
    sides = []
    for rule in rules:
        if not isinstance(rule, list | tuple) or len(rule) < 2:
            raise ImscError(f"A rule must be a pair (antecedent, consequent), not {rule!r}.")
        sides.append((item_texts("antecedent", rule[0]), item_texts("consequent", rule[1])))
    return sides
