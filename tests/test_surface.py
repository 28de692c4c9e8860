"""What programs written against the last release rely on, as recorded in surface.json.

The record has areas, an area has parts, and a part is a list. A list may grow at its end. One
whose name ends in "(any order)" may grow anywhere. At a release, record the surface anew with
`RECORD_SURFACE=1 pytest -m '' tests/test_surface.py`.
"""

import ast
import dataclasses
import inspect
import json
import logging
import os
import re
import sys
from pathlib import Path

import click
import pytest

import imsc_sql
from imsc_sql.cli import main
from tests.cli.running import imsc
from tests.engines.postgres.conftest import db, installation, server  # noqa: F401
from tests.engines.postgres.server import SUPERUSER
from tests.pages import run_command
from tests.support import ROOT, fill

RECORD = Path(__file__).with_name("surface.json")
ANY_ORDER = "(any order)"
READER_CALLS = {
    **dict.fromkeys(["itemsets", "rules", "changes", "runs"], ("sales",)),
    "recommend": ("sales", ["a"]),
    "models": (),
}


def broken(recorded, found):
    def is_kept(part, entries):
        if part.endswith(ANY_ORDER):
            return set(entries) <= set(found[part])
        return found[part][: len(entries)] == entries

    return {
        part: {"was": entries, "is": found.get(part)}
        for part, entries in recorded.items()
        if part not in found or not is_kept(part, entries)
    }


def check(area, found):
    record = json.loads(RECORD.read_text())
    if os.environ.get("RECORD_SURFACE"):
        record[area] = found
        areas = (
            f' "{name}": {{\n'
            + ",\n".join(f"  {json.dumps(part)}: {json.dumps(parts[part])}" for part in parts)
            + "\n }"
            for name, parts in record.items()
        )
        RECORD.write_text("{\n" + ",\n".join(areas) + "\n}\n")
    assert broken(record[area], found) == {}


@pytest.mark.parametrize(
    ("part", "entries", "is_broken"),
    [
        *(("columns", entries, False) for entries in ("ab", "abc")),
        *(("columns", entries, True) for entries in ("a", "ba", "acb", "cab")),
        (f"flags {ANY_ORDER}", "cba", False),
        (f"flags {ANY_ORDER}", "ac", True),
    ],
)
def test_what_counts_as_a_break(part, entries, is_broken):
    assert bool(broken({part: ["a", "b"]}, {part: list(entries)})) == is_broken
    assert broken({part: []}, {})


def parameters(function):
    for parameter in inspect.signature(function).parameters.values():
        mark = "*" if parameter.kind is parameter.KEYWORD_ONLY else ""
        is_plain = isinstance(parameter.default, int | float | str)
        yield mark + parameter.name + (f"={parameter.default!r}" if is_plain else "")


def optional(function):
    every = inspect.signature(function).parameters.values()
    return [each.name for each in every if each.default is not each.empty]


def test_python(con):
    found = {f"exports {ANY_ORDER}": list(imsc_sql.__all__)}
    for name in imsc_sql.__all__:
        export = getattr(imsc_sql, name)
        if dataclasses.is_dataclass(export):
            found[f"{name} fields"] = [field.name for field in dataclasses.fields(export)]
        elif inspect.isclass(export):
            found[f"{name} bases {ANY_ORDER}"] = [base.__name__ for base in export.__mro__]
        else:
            found[f"{name} parameters"] = list(parameters(export))
            found[f"{name} optional {ANY_ORDER}"] = optional(export)
    fill(con, "sales", "ab ab ac")
    imsc_sql.maintain(con, "sales", min_count=2)
    for reader, arguments in READER_CALLS.items():
        found[f"{reader} columns"] = getattr(imsc_sql, reader)(con, *arguments).columns
    found["generate columns"] = imsc_sql.generate(con, 1, items=10, patterns=2).columns
    check("python", found)


def test_loggers(con, caplog):
    fill(con, "sales", "ab ab ac")
    with caplog.at_level(logging.DEBUG, "imsc_sql"):
        imsc_sql.maintain(con, "sales", min_count=2)
    check("logging", {f"loggers {ANY_ORDER}": sorted({each.name for each in caplog.records})})


def flags(command):
    for option in command.params:
        if isinstance(option, click.Option):
            for flag in [*option.opts, *option.secondary_opts]:
                yield flag if option.is_flag else f"{flag} VALUE"
                if option.multiple:
                    yield f"{flag} repeated"
                yield from (f"{flag} {choice}" for choice in getattr(option.type, "choices", []))


def test_commands():
    context = click.Context(main)
    names = main.list_commands(context)
    found = {f"commands {ANY_ORDER}": sorted(names), f"imsc flags {ANY_ORDER}": [*flags(main)]}
    for name in sorted(names):
        command = main.get_command(context, name)
        arguments = [each for each in command.params if isinstance(each, click.Argument)]
        found[f"{name} arguments"] = [argument.name for argument in arguments]
        found[f"{name} flags {ANY_ORDER}"] = list(flags(command))
    check("commands", found)


def sql_call(function, arguments):
    values = (f"array{each}" if isinstance(each, list) else repr(each) for each in arguments)
    return f"{function}({', '.join(values)})"


def duckdb_macros(con, calls):
    found = {}
    for call in calls:
        name = call.partition("(")[0]
        [(names,)] = con.execute(
            "select parameters from duckdb_functions() "
            "where ? = if(database_name = 'temp', '', schema_name || '.') || function_name",
            [name],
        ).fetchall()
        found[f"{name} parameters"] = names
        found[f"{name} columns"] = duckdb_columns(con, call)
    return found


def duckdb_columns(con, relation):
    return [f"{name} {kind}" for name, kind, *_ in con.sql(f"describe from {relation}").fetchall()]


def test_duckdb(con):
    fill(con, "sales", "ab ab ac")
    imsc_sql.maintain(imsc_sql.load(con), "sales", min_count=2)
    calls = [sql_call(f"imsc.{reader}", given) for reader, given in READER_CALLS.items()]
    found = duckdb_macros(con, [*calls, "maintain('sales')"])
    for view in ("imsc.sales_itemsets", "imsc.sales_rules"):
        found[f"{view} columns"] = duckdb_columns(con, view)
    check("duckdb", found)


def test_the_pure_sql_edition(con):
    fill(con, "sales", "ab ab ac")
    fill(con, "later", "ab", first_key=4)
    con.execute(imsc("macros").stdout)
    con.execute("create table old as from imsc.mine('sales', 0.5)")
    calls = [
        "imsc.mine('sales', 0.5)",
        "imsc.maintained('old', 'sales', 'later', 0.5, 0.5)",
        "imsc.rules_of('old')",
    ]
    check("pure sql", duckdb_macros(con, calls))


@pytest.mark.postgres
def test_postgres(db, installation):  # noqa: F811
    imsc_sql.maintain(db.con, "sales", min_count=2)
    command = [sys.executable, "-m", "imsc_sql", "install", db.server.url(db.database, SUPERUSER)]
    run_command(command, installation, PYTHONPATH=str(installation))
    found = {}
    with db.connect(user=SUPERUSER) as con:
        calls = {**READER_CALLS, "maintain": ("sales",)}
        for name in calls:
            [(arguments,)] = con.execute(
                "select pg_get_function_identity_arguments(oid) from pg_proc "
                "where pronamespace = 'imsc'::regnamespace and proname = %s "
                "order by pronargs desc, 1 limit 1",
                [name],
            ).fetchall()
            found[f"imsc.{name} parameters"] = arguments.split(", ") if arguments else []
        relations = [sql_call(f"imsc.{name}", given) for name, given in calls.items()]
        for relation in [*relations, "imsc.sales_itemsets", "imsc.sales_rules"]:
            columns = con.execute(f"select * from {relation} limit 0").description
            found[f"{relation.partition('(')[0]} columns"] = [
                f"{column.name} {column.type_display}" for column in columns
            ]
    check("postgres", found)


def test_dbt():
    """Read, not imported, so that it needs no dbt. tests/dbt runs it all."""
    plugin = ast.parse((Path(imsc_sql.__file__).parent / "dbt" / "__init__.py").read_text())
    package = ROOT / "examples" / "dbt_package"
    macros = "".join(path.read_text() for path in sorted(package.glob("macros/*.sql")))
    classes = [node.name for node in plugin.body if isinstance(node, ast.ClassDef)]
    found = {
        f"imsc_sql.dbt {ANY_ORDER}": classes,
        "package": re.findall(r"^name: (\w+)", (package / "dbt_project.yml").read_text(), re.M),
        f"materializations {ANY_ORDER}": re.findall(r"{% materialization (.*?) %}", macros),
    }
    for name, arguments in re.findall(r"{%-? macro ([a-z]\w*)\((.*?)\)", macros):
        found[f"{name} parameters"] = arguments.split(", ")
    check("dbt", found)
