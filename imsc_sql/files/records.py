"""Parquet and JSON, whose records have names and types of their own."""

import re
from dataclasses import replace
from functools import partial
from itertools import compress
from pathlib import Path

from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.errors import ImscError
from imsc_sql.files.locations import Location, as_glob, reaching
from imsc_sql.files.parts import Part, missing_partitions, with_partitions
from imsc_sql.files.plaintext import row_limit, start_of
from imsc_sql.templates import Table

_JSON = re.compile(rb'\s*(\{\s*"|\[\s*[\[{]|\[[^\n]*\]\s*(\n\s*\[|$))')
_JSON_ARRAY = re.compile(rb"\s*\[\s*[\[{]")
_JSON_ONLY = re.compile(rb'\s*(\{\s*"[^"]*"\s*:|\[\s*[\[{])')
_JSON_SUFFIXES = {".json", ".jsonl", ".ndjson"}


def is_parquet(path: Location, data: Path | None) -> bool:
    """`data` has the bytes of `path`, if they are at hand."""
    is_marked = data is not None and start_of(data).startswith(b"PAR1\x15")
    return is_marked or path.suffixes[-1:] == [".parquet"]


def open_parquet(engine: Engine, path: Location, data: Path | None) -> Part:
    table = engine.step("files/parquet", path=as_glob(data or path))
    if data is None:
        with reaching(path.text):
            return _part(engine, path, data, table, engine.columns(table))
    _require_footer(path, data)
    return _part(engine, path, data, table, _bind(engine, table, path))


def _require_footer(path: Location, data: Path) -> None:
    with data.open("rb") as file:
        file.seek(max(data.stat().st_size - 4, 0))
        if file.read() != b"PAR1":
            raise ImscError(
                f"Cannot read {str(path)!r} as Parquet: its end is missing. If it is still being "
                "written, run again later."
            )


def is_json(path: Location, text: Path) -> bool:
    start = start_of(text)
    return bool(
        (_JSON_SUFFIXES.intersection(path.suffixes) and start.strip()) or _JSON.match(start)
    )


def is_surely_json(path: Location, text: Path) -> bool:
    """Lines such as ['a', 'b'] only start like it."""
    is_named = not _JSON_SUFFIXES.isdisjoint(path.suffixes)
    return is_json(path, text) and (is_named or bool(_JSON_ONLY.match(start_of(text))))


def open_json(engine: Engine, path: Location, text: Path) -> Part:
    # One array may fill a single line, which says nothing of the size of its records.
    limit = None if _JSON_ARRAY.match(start_of(text)) else row_limit(text)
    read = partial(engine.step, "files/json", path=as_glob(text), row_limit=limit)
    records = read(columns=None)
    columns = _bind(engine, records, path)
    if rounded := _rounded_columns(engine, records, columns):
        columns = [
            replace(column, type=column.type.replace("DOUBLE", "VARCHAR"))
            if column in rounded
            else column
            for column in columns
        ]
        records = read(columns=columns)
    table = engine.step("files/json_table", records=records, columns=columns)
    return _part(engine, path, text, table, columns)


def _rounded_columns(engine: Engine, records: Table, columns: list[Column]) -> list[Column]:
    """DuckDB takes codes too long for an integer as doubles, which would make many of them one."""
    doubles = [column for column in columns if column.type in {"DOUBLE", "DOUBLE[]"}]
    if not doubles:
        return []
    are_rounded = engine.row("files/rounded", records=records, columns=doubles)
    return list(compress(doubles, are_rounded))


def _part(
    engine: Engine, path: Location, contents: Path | None, table: Table, columns: list[Column]
) -> Part:
    """DuckDB finds the partition columns itself, unless it reads a copy."""
    names = [column.name for column in columns]
    partitions = missing_partitions(path, names)
    table = with_partitions(engine, table, partitions)
    return Part(path, contents, table, names, partitions=partitions)


def _bind(engine: Engine, table: Table, path: Location) -> list[Column]:
    try:
        return engine.columns(table)
    except ImscError as error:
        raise ImscError(
            f"Cannot read the file {str(path)!r}. Mend it. {error.__cause__}"
        ) from error
