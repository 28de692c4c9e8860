"""Which files a path, folder, glob or URL means."""

import glob
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fnmatch import fnmatch
from functools import partial
from itertools import takewhile
from pathlib import Path, PurePath, PurePosixPath
from urllib.parse import unquote

from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError, listing, warn
from imsc_sql.files.pipes import is_pipe
from imsc_sql.templates import literal

DATA_ENDING = re.compile(
    r"\.(csv|tsv|txt|dat|gz|parquet|json|jsonl|ndjson|xlsx|arff)$", re.IGNORECASE
)

_URL = re.compile(r"[a-z][a-z0-9+.-]+://", re.IGNORECASE)
_WEB = re.compile(r"https?://", re.IGNORECASE)
_WILDCARD = re.compile(r"[*?[]")
_ESCAPED_WILDCARD = re.compile(r"\[([*?[])\]")
_PARTITION = re.compile(r"([^=]+)=([^=]*)")
_NULL_PARTITIONS = {"__HIVE_DEFAULT_PARTITION__", "NULL", ""}
# By a glob that only such a table's folder matches: its format, and DuckDB's function to read it.
_TABLE_FORMATS = {
    "_delta_log/*": ("a Delta", "delta_scan"),
    "metadata/*.metadata.json*": ("an Iceberg", "iceberg_scan"),
    ".hoodie/*": ("a Hudi", None),
}

Lister = Callable[[str], list[str]]
"""Takes a glob, and gives the files that it matches."""


@dataclass(frozen=True)
class Location:
    """Where one of the user's files is: an absolute path, a URL or a pipe."""

    text: str
    is_pipe: bool = False

    def __str__(self) -> str:
        return self.text

    @property
    def is_url(self) -> bool:
        return is_url(self.text)

    @property
    def name(self) -> str:
        return self._path.name

    @property
    def suffixes(self) -> list[str]:
        return [suffix.lower() for suffix in self._path.suffixes]

    @property
    def partitions(self) -> dict[str, str | None]:
        """The columns that Hive keeps in the names of folders, such as day=7, with their values."""
        found = filter(None, map(_PARTITION.fullmatch, self._path.parent.parts))
        return {
            unquote(each[1]): None if each[2] in _NULL_PARTITIONS else unquote(each[2])
            for each in found
        }

    @property
    def _path(self) -> PurePath:
        return PurePosixPath(self.text.partition("?")[0]) if self.is_url else PurePath(self.text)


@dataclass(frozen=True)
class Files:
    pattern: str
    """Absolute, so that it means the same from any folder."""
    paths: list[Location]


def is_url(text: str) -> bool:
    return bool(_URL.match(text))


def as_glob(path: Path | Location | str) -> str:
    """DuckDB takes every path for a glob, unless it is on the web."""
    text = str(path)
    if _WEB.match(text):
        return text
    name, mark, query = text.partition("?") if is_url(text) else (text, "", "")
    return _WILDCARD.sub(r"[\g<0>]", name) + mark + query


def may_read_files(engine: Engine) -> bool:
    return engine.reads_files and bool(engine.row("files/allowed")[0])


def find_files(engine: Engine, text: str) -> Files | None:
    """A file or pipe of this very name, else all the files of data in this folder or glob."""
    if not text or "\0" in text:
        return None
    if is_url(text):
        return _find_remote(engine, text)
    # os.path answers False, where pathlib raises, for text too long to be a path.
    text = os.path.expanduser(text)  # noqa: PTH111
    if is_pipe(text):
        return Files(text, [Location(str(Path(text)), is_pipe=True)])
    path = os.path.abspath(text)  # noqa: PTH100
    if os.path.isfile(path):  # noqa: PTH113
        return Files(path, [Location(path)])
    if os.path.isdir(path):  # noqa: PTH112
        if Path(text).name == text:
            return None  # A bare word is more likely a mistyped table.
        is_partitioned = any(part.is_dir() for part in Path(path).glob("*=*"))
        text = str(Path(glob.escape(path), "**/*" if is_partitioned else "*"))
    return _find_matches(os.path.normpath(Path(glob.escape(str(Path.cwd())), text)), _list_local)


def _find_remote(engine: Engine, url: str) -> Files | None:
    """A store has no folders to ask about, so a final slash says that one is meant."""
    if _WEB.match(url) or not (url.endswith("/") or _WILDCARD.search(url.partition("?")[0])):
        return Files(url, [Location(url)])
    lister = partial(_list_remote, engine)
    if url.endswith("/"):
        url += "**/*" if lister(f"{url}*=*/**") else "*"
    return _find_matches(url, lister)


def _list_local(pattern: str) -> list[str]:
    return list(filter(os.path.isfile, glob.glob(pattern, recursive=True)))  # noqa: PTH207


def _list_remote(engine: Engine, pattern: str) -> list[str]:
    with reaching(pattern):
        names = [name for (name,) in engine.rows("files/matches", pattern=pattern)]
    # DuckDB gives the matches of a file:// glob as plain paths.
    return [name if is_url(name) else f"file://{name}" for name in names]


@contextmanager
def reaching(url: str) -> Iterator[None]:
    """Explains DuckDB's failure to get at a URL."""
    try:
        yield
    except ImscError as error:
        raise ImscError(
            f"Cannot read {url!r}. Check the URL, and that this connection has the extension "
            f"(httpfs or azure) and the secret that it needs. DuckDB said: {error.__cause__}"
        ) from error


def _find_matches(pattern: str, lister: Lister) -> Files | None:
    parts = _parts(pattern)
    fixed = list(takewhile(lambda part: not _has_wildcard(part), parts))
    if fixed == parts:
        fixed.pop()
    matches = sorted(lister(pattern))
    base = [_ESCAPED_WILDCARD.sub(r"\1", part) for part in fixed]
    _refuse_table_formats([base, *(_parts(match)[:-1] for match in matches)], lister)

    paths, doubtful = [], []
    for match in matches:
        *folders, name = _parts(match)[len(fixed) :]
        if any(_is_skipped(folder, parts[len(fixed) : -1]) for folder in folders):
            continue
        if not _is_skipped(name, parts[-1:]):
            paths.append(Location(match))
        elif name.startswith("_") and DATA_ENDING.search(name):
            doubtful.append(name)
    if doubtful:
        warn(
            f"Passed over {listing(doubtful, 5)} in {pattern!r}, as Spark and Hive would. If it is "
            "data, give it a name that does not start with '_'."
        )
    return Files(pattern, paths) if paths else None


def _parts(path: str) -> list[str]:
    return path.replace(os.sep, "/").split("/")


def _has_wildcard(part: str) -> bool:
    return bool(_WILDCARD.search(_ESCAPED_WILDCARD.sub("", part)))


def _is_skipped(name: str, globs: list[str]) -> bool:
    """What Spark and Hive skip, unless one of `globs` asks for it, and the locks of Excel."""
    if name.startswith(("_SUCCESS", "~$")) or name.endswith("._COPYING_"):
        return True
    is_hidden = name.startswith(".") or (name.startswith("_") and "=" not in name)
    return is_hidden and not any(each[:1] == name[0] and fnmatch(name, each) for each in globs)


def _refuse_table_formats(folders: list[list[str]], lister: Lister) -> None:
    """Only such a table's log says which of its files are still part of it."""
    for root in dict.fromkeys(root for folder in folders for root in _possible_roots(folder)):
        for sign, (format, reader) in _TABLE_FORMATS.items():
            if not lister(f"{as_glob(root)}/{sign}"):
                continue
            if reader:
                select = f"select * from {reader}({literal(root, 'duckdb')})"
                fix = f'Pass it as a SELECT: "{select}".'
            else:
                fix = 'DuckDB cannot read it. On a Spark session, pass "select * from its_table".'
            raise ImscError(
                f"{root!r} is {format} table, whose files also hold rows that were deleted or "
                f"replaced. {fix}"
            )


def _possible_roots(folder: list[str]) -> Iterator[str]:
    """The folder above any partitions, and its parent if it may be the `data` of Iceberg."""
    while folder and _PARTITION.fullmatch(folder[-1]):
        folder = folder[:-1]
    yield "/".join(folder)
    if folder[-1:] == ["data"]:
        yield "/".join(folder[:-1])
