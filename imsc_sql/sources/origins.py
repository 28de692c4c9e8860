"""Opens whatever a user passes as `source` or `increment`."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from imsc_sql.domains import is_frame
from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError, listing
from imsc_sql.files.copies import Copies
from imsc_sql.files.locations import DATA_ENDING, find_files, may_read_files
from imsc_sql.settings import Settings
from imsc_sql.sources import memory, selects
from imsc_sql.sources.source import Source
from imsc_sql.store.model import Origin
from imsc_sql.templates import Step


@contextmanager
def open_table(engine: Engine, source: object, settings: Settings) -> Iterator[Source]:
    """A table that is not baskets. Files that had to be copied can be read until the block ends."""
    with Copies() as copies:
        yield open_source(engine, source, settings, copies)


def open_source(engine: Engine, source: object, settings: Settings, copies: Copies) -> Source:
    if isinstance(source, Origin):
        return _reopen(engine, source, settings, copies)
    if isinstance(source, str):
        return _open_text(engine, source, settings, copies)
    if isinstance(source, os.PathLike):
        path = os.fsdecode(source)
        _require_files(engine, path)
        if opened := _open_files(engine, path, settings, copies):
            return opened
        raise ImscError(f"There is no file {path!r}. Check the path.")
    if is_frame(source):
        return memory.open_frame(engine, source, settings)
    if isinstance(source, Iterable) and not isinstance(source, bytes):
        return memory.open_lists(engine, source, settings)
    raise ImscError(
        f"A {type(source).__name__} cannot be read as baskets. Pass a table's name, a SELECT, a "
        "file, a relation, a data frame or a list of lists."
    )


def _open_text(engine: Engine, text: str, settings: Settings, copies: Copies) -> Source:
    if opened := _open_table(engine, text):
        return opened
    is_sql = selects.looks_like_sql(text)
    is_path = bool(DATA_ENDING.search(text) or (not is_sql and re.search(r"[/\\*]", text)))
    if is_path and not is_sql:
        _require_files(engine, text)
    may_be_file = (is_path or not is_sql) and may_read_files(engine)
    if may_be_file and (opened := _open_files(engine, text, settings, copies)):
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


def _reopen(engine: Engine, origin: Origin, settings: Settings, copies: Copies) -> Source:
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
        opened = _open_files(engine, origin.text, settings, copies)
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


def _open_files(engine: Engine, pattern: str, settings: Settings, copies: Copies) -> Source | None:
    files = find_files(engine, pattern)
    if files is None:
        return None
    from imsc_sql.files.contents import open_files  # Slow to load, and a table needs none of it.

    settings = settings.for_source(files.pattern)
    if settings.guesses.bare_source == files.pattern and "layout" not in settings.passed:
        settings = replace(settings, layout="basket")
    contents = open_files(engine, files, settings, copies)
    return Source(
        f"the file{'s' if len(files.paths) > 1 else ''} {files.pattern!r}",
        contents.table,
        engine.columns(contents.table),
        None if files.paths[0].is_pipe else Origin("files", files.pattern),
        is_bare=contents.is_bare,
        is_text=contents.is_text,
        is_void=not contents.parts,
        files=contents if contents.parts else None,
    )


def _require_files(engine: Engine, path: str) -> None:
    instead = "Load it into a table first."
    if not engine.reads_files:
        raise engine.lacks(f"Reading a file such as {path!r}", instead)
    if not may_read_files(engine):
        raise ImscError(f"Cannot read {path!r}, as enable_external_access is off. {instead}")
