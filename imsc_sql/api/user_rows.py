"""Opens the tables that readers take: the rules to measure, and the carts to recommend for."""

from collections.abc import Iterable
from typing import Any

from imsc_sql.domains import is_frame, item_texts
from imsc_sql.engines import Engine
from imsc_sql.engines.kinds import Kind
from imsc_sql.errors import ImscError, listing
from imsc_sql.readers.arguments import UserRows
from imsc_sql.templates import Step, Table

_ADDED_TO_CARTS = {"item", "confidence", "lift", "antecedent"}


def open_rules(engine: Engine, rules: object) -> UserRows | None:
    if rules is None:
        return None
    if isinstance(rules, list | tuple):
        return UserRows(engine.step("readers/pairs", pairs=_sides(rules)))
    table = _open(engine, "rules", rules)
    _other_columns(engine, "rules", table, ["antecedent", "consequent"])
    return UserRows(table)


def open_carts(engine: Engine, carts: object) -> UserRows:
    table = _open(engine, "carts", carts)
    others = _other_columns(engine, "carts", table, ["items"])
    if taken := [name for name in others if name.lower() in _ADDED_TO_CARTS]:
        raise ImscError(f"The result has its own columns {listing(taken)}. Rename those of carts.")
    return UserRows(table, [f"cart.{engine.quote(name)}" for name in others])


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
    raise ImscError(
        f"There is no table {given!r}. Tables: {listing(engine.table_names())}. "
        f"Pass one of them as {name}, or a SELECT."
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
