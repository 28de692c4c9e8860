"""Finds the files that a path or glob means, and reads each by what it holds."""

import glob
import os
import re
from dataclasses import dataclass, replace
from functools import partial
from itertools import compress
from pathlib import Path

from imsc_sql.engines import Engine
from imsc_sql.engines.base import Column
from imsc_sql.errors import ImscError, warn
from imsc_sql.files.decoding import plain_text
from imsc_sql.files.delimited import Reading, exact_path, read_grids
from imsc_sql.files.grids import Grid, delimited_grid
from imsc_sql.files.lengths import row_limit
from imsc_sql.files.pipes import drain, is_pipe
from imsc_sql.files.spreadsheets import sheet_grid
from imsc_sql.files.workshop import Workshop
from imsc_sql.settings import Settings
from imsc_sql.sources.source import Part, Source
from imsc_sql.store.model import Origin
from imsc_sql.templates import Table

_JSON = re.compile(rb'\s*(\{\s*"|\[\s*[\[{]|\[[^\n]*\]\s*(\n\s*\[|$))')
_JSON_ARRAY = re.compile(rb"\s*\[\s*[\[{]")
_JSON_SUFFIXES = {".json", ".jsonl", ".ndjson"}
_WIDEST_UNION = 100
"""DuckDB limits how deep a statement may nest, and each member of a union is one level."""


@dataclass(frozen=True)
class Files:
    pattern: str
    """Absolute, so that it means the same from any folder."""
    paths: list[Path]
    is_pipe: bool = False


def may_read_files(engine: Engine) -> bool:
    return engine.reads_files and bool(engine.row("files/allowed")[0])


def find_files(pattern: str) -> Files | None:
    """A file or pipe of this very name, else all the files in this folder or glob."""
    if not pattern or "\0" in pattern:
        return None
    # os.path answers False, where pathlib raises, for text too long to be a path.
    pattern = os.path.expanduser(pattern)  # noqa: PTH111
    if is_pipe(pattern):
        return Files(pattern, [Path(pattern)], is_pipe=True)
    path = Path(os.path.abspath(pattern))  # noqa: PTH100
    if os.path.isfile(path):  # noqa: PTH113
        return Files(str(path), [path])
    if os.path.isdir(path):  # noqa: PTH112
        if Path(pattern).name == pattern:
            return None  # A bare word is more likely a mistyped table.
        is_partitioned = any(part.is_dir() for part in path.glob("*=*"))
        pattern = str(Path(glob.escape(str(path)), "**/*" if is_partitioned else "*"))
    pattern = os.path.normpath(Path(glob.escape(str(Path.cwd())), pattern))
    matches = map(Path, sorted(glob.glob(pattern, recursive=True)))  # noqa: PTH207
    # Spark leaves _SUCCESS beside its files, and Excel leaves ~$ locks.
    paths = [p for p in matches if p.is_file() and not p.name.startswith(("_SUCCESS", "~$"))]
    return Files(pattern, paths) if paths else None


def open_files(engine: Engine, files: Files, settings: Settings, workshop: Workshop) -> Source:
    stored = {path: drain(path, workshop) if files.is_pipe else path for path in files.paths}
    opened = [_open_file(engine, path, data, settings, workshop) for path, data in stored.items()]
    grids = [file for file in opened if isinstance(file, Grid) and file.head]
    typed = [file for file in opened if isinstance(file, Part)]
    if grids and typed:
        raise ImscError(
            f"The files {str(grids[0].path)!r} and {str(typed[0].path)!r} are of different kinds. "
            "Narrow the glob to one of them."
        )
    if grids:
        reading = read_grids(engine, grids, settings, workshop)
    elif typed:
        reading = Reading(typed, [part.table for part in typed])
    else:
        warn(f"There is nothing in {files.pattern!r}, so it gives no baskets.")
        reading = Reading([], [engine.step("files/nothing")], is_bare=True)
    table = stack(engine, reading.tables)
    return Source(
        f"the file{'s' if len(files.paths) > 1 else ''} {files.pattern!r}",
        table,
        engine.columns(table),
        None if files.is_pipe else Origin("files", files.pattern),
        is_bare=reading.is_bare,
        is_text=not typed or not all(_is_parquet(*pair) for pair in stored.items()),
        is_void=not reading.parts,
        parts=[replace(part, is_piped=files.is_pipe) for part in reading.parts],
    )


def stack(engine: Engine, tables: list[Table]) -> Table:
    """The rows of all the tables, with their columns matched by name."""
    if len(tables) == 1:
        return tables[0]
    if len(tables) > _WIDEST_UNION:
        starts = range(0, len(tables), _WIDEST_UNION)
        return stack(engine, [stack(engine, tables[at : at + _WIDEST_UNION]) for at in starts])
    return engine.step("files/stack", tables=tables)


def _start(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(1 << 16)
    except OSError as error:
        raise ImscError(f"Cannot read {str(path)!r}: {error.strerror}. Check the file.") from error


def _is_parquet(path: Path, data: Path) -> bool:
    return _start(data).startswith(b"PAR1\x15") or path.suffix.lower() == ".parquet"


def _require_footer(path: Path, data: Path) -> None:
    with data.open("rb") as file:
        file.seek(max(data.stat().st_size - 4, 0))
        if file.read() != b"PAR1":
            raise ImscError(
                f"Cannot read {str(path)!r} as Parquet: its end is missing. If it is still being "
                "written, run again later."
            )


def _open_file(
    engine: Engine, path: Path, data: Path, settings: Settings, workshop: Workshop
) -> Grid | Part:
    """`data` has the bytes of `path`: it is the same file, or the copy of a pipe."""
    if _is_parquet(path, data):
        _require_footer(path, data)
        table = engine.step("files/parquet", path=exact_path(data))
        return Part(path, data, table, [column.name for column in _bind(engine, table, path)])
    if _start(data).startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return sheet_grid(path, data, settings, workshop)
    text = plain_text(path, data, settings, workshop)
    start = _start(text)
    is_named_json = _JSON_SUFFIXES.intersection(map(str.lower, path.suffixes)) and start.strip()
    if is_named_json or _JSON.match(start):
        return _open_json(engine, path, text)
    return delimited_grid(path, text, settings)


def _open_json(engine: Engine, path: Path, text: Path) -> Part:
    # One array may fill a single line, which says nothing of the size of its records.
    limit = None if _JSON_ARRAY.match(_start(text)) else row_limit(text)
    read = partial(engine.step, "files/json", path=exact_path(text), row_limit=limit)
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
    return Part(path, text, table, [column.name for column in columns])


def _rounded_columns(engine: Engine, records: Table, columns: list[Column]) -> list[Column]:
    """DuckDB takes codes too long for an integer as doubles, which would make many of them one."""
    doubles = [column for column in columns if column.type in {"DOUBLE", "DOUBLE[]"}]
    if not doubles:
        return []
    are_rounded = engine.row("files/rounded", records=records, columns=doubles)
    return list(compress(doubles, are_rounded))


def _bind(engine: Engine, table: Table, path: Path) -> list[Column]:
    try:
        return engine.columns(table)
    except ImscError as error:
        raise ImscError(
            f"Cannot read the file {str(path)!r}. Mend it. {error.__cause__}"
        ) from error
