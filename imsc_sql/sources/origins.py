"""Opens whatever a user passes as `source` or `increment`."""

import os
import re
from collections.abc import Iterable

from imsc_sql.domains import is_frame
from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError, listing
from imsc_sql.files.reading import find_files, may_read_files, open_files
from imsc_sql.files.workshop import Workshop
from imsc_sql.settings import Settings
from imsc_sql.sources import memory, selects
from imsc_sql.sources.source import Source
from imsc_sql.store.model import Origin
from imsc_sql.templates import Step

_FILE_NAME = re.compile(r"\.(csv|tsv|txt|dat|gz|parquet|json|jsonl|ndjson|xlsx)$", re.IGNORECASE)


def open_source(engine: Engine, source: object, settings: Settings, workshop: Workshop) -> Source:
    if isinstance(source, Origin):
        return _reopen(engine, source, settings, workshop)
    if isinstance(source, str):
        return _open_text(engine, source, settings, workshop)
    if isinstance(source, os.PathLike):
        path = os.fsdecode(source)
        _require_files(engine, path)
        if opened := _open_files(engine, path, settings, workshop):
            return opened
        raise ImscError(f"There is no file {path!r}. Check the path.")
    if is_frame(source):
        return memory.open_frame(engine, source)
    if isinstance(source, Iterable) and not isinstance(source, bytes):
        return memory.open_lists(engine, source, settings)
    raise ImscError(
        f"A {type(source).__name__} cannot be read as baskets. Pass a table's name, a SELECT, a "
        "file, a relation, a data frame or a list of lists."
    )


def _open_text(engine: Engine, text: str, settings: Settings, workshop: Workshop) -> Source:
    if opened := _open_table(engine, text):
        return opened
    is_sql = selects.looks_like_sql(text)
    is_path = bool(_FILE_NAME.search(text) or (not is_sql and re.search(r"[/\\*]", text)))
    if is_path and not is_sql:
        _require_files(engine, text)
    may_be_file = (is_path or not is_sql) and may_read_files(engine)
    if may_be_file and (opened := _open_files(engine, text, settings, workshop)):
        return opened
    if is_sql:
        return _open_query(engine, selects.checked_query(text, engine.dialect))
    if is_path:
        raise ImscError(f"There is no file or table {text!r}. Check the path.")
    if may_be_file and os.path.isdir(text):  # noqa: PTH112
        raise ImscError(f"There is no table {text!r}. For the folder, pass {text + '/'!r}.")
    raise ImscError(
        f"There is no table {text!r}. Tables: {listing(engine.table_names())}. "
        "Name one of them, or pass other data as `source`."
    )


def _reopen(engine: Engine, origin: Origin, settings: Settings, workshop: Workshop) -> Source:
    fix = "Restore it, or pass another `source`."
    if origin.kind == "select":
        try:
            return _open_query(engine, selects.checked_query(origin.text, engine.dialect))
        except ImscError as error:
            raise ImscError(f"The model's SELECT no longer works. {fix} {error}") from error
    if origin.kind == "table":
        opened = _open_table(engine, origin.text)
    else:
        _require_files(engine, origin.text)
        opened = _open_files(engine, origin.text, settings, workshop)
    if opened is None:
        kind = "table" if origin.kind == "table" else "file"
        raise ImscError(f"The model follows the {kind} {origin.text!r}, which is gone. {fix}")
    return opened


def _open_table(engine: Engine, name: str) -> Source | None:
    found = engine.find_table(name) if name else None
    if found is None:
        return None
    columns = engine.columns(found.sql)
    return Source(f"the table {name!r}", found.sql, columns, Origin("table", name), found.is_stable)


def _open_query(engine: Engine, query: str) -> Source:
    table = Step("source", query)
    return Source("the SELECT", table, engine.columns(table), Origin("select", query))


def _open_files(
    engine: Engine, pattern: str, settings: Settings, workshop: Workshop
) -> Source | None:
    files = find_files(pattern)
    if files is None:
        return None
    return open_files(engine, files, settings.for_source(files.pattern), workshop)


def _require_files(engine: Engine, path: str) -> None:
    instead = "Load it into a table first."
    if not engine.reads_files:
        raise engine.lacks(f"Reading a file such as {path!r}", instead)
    if not may_read_files(engine):
        raise ImscError(f"Cannot read {path!r}, as enable_external_access is off. {instead}")
