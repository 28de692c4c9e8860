"""Models as files: segments that never change, and for each version a manifest that lists them.

    <root>/<digest of the model's name>/
        versions/id=<number>-<token>/claim, manifest.json
        segments/id=<number of the version that wrote it>-<token>/*.parquet

The newest version that has a manifest is the model. Nothing is renamed or locked, so a store need
only list a file as soon as it is written. In format 1 the folders were versions/<number> and
segments/<number>-<token>.
"""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from secrets import token_hex

from imsc_sql.engines.base import Column
from imsc_sql.engines.spark.storage import PREFIX, Storage
from imsc_sql.errors import ImscError

FORMAT = 2

_MANIFEST = "manifest.json"
_NOTICE = "versions/999999999"
"""A release that reads only format 1 takes this for the newest version, and so refuses it."""


@dataclass(frozen=True)
class Segment:
    name: str
    bytes: int


@dataclass(frozen=True)
class TableFiles:
    """Where the rows of one table are."""

    columns: list[Column]
    segments: list[Segment] = field(default_factory=list)
    inline: list[list[str | None]] = field(default_factory=list)
    """A few rows that are kept as text in the manifest, where they cost no job."""


Manifest = Mapping[str, TableFiles]


def folder_of(model: str) -> str:
    return hashlib.sha256(ascii(model).encode()).hexdigest()[:16]


class Versions:
    """The versions of all models, as they were when this was made."""

    def __init__(self, storage: Storage) -> None:
        self._storage = storage
        self._paths = storage.contents("*/versions")
        folders = sorted({path.partition("/")[0] for path in self._paths})
        newest = {folder: path for folder in folders if (path := _newest(self._paths, folder))}
        texts = storage.read([f"{path}/{_MANIFEST}" for path in newest.values()])
        self.manifests = {
            folder: _decode(text, storage.url(path))
            for (folder, path), text in zip(newest.items(), texts, strict=True)
        }

    def next(self, folder: str) -> "NextVersion":
        return NextVersion(self._storage, folder, self._paths, self.manifests.get(folder, {}))


class NextVersion:
    """The version that a run writes. Its number is past all that killed runs have left."""

    def __init__(self, storage: Storage, folder: str, paths: set[str], old: Manifest) -> None:
        self._storage, self._old = storage, old
        self.folder = folder
        self._previous = _newest(paths, folder)
        self._has_notice = f"{folder}/{_NOTICE}/{_MANIFEST}" in paths
        self._number = 1 + max(map(_number, _versions(paths, folder)), default=0)
        self._path = f"{folder}/versions/{self.new_name()}"

    def new_name(self) -> str:
        return f"{PREFIX}{self._number}-{token_hex(8)}"

    def is_overtaken(self) -> bool:
        """Whether another run has made a version since this one began, or claimed a later one."""
        paths = self._storage.contents(f"{self.folder}/versions") - {f"{self._path}/{_MANIFEST}"}
        last = max([self._path, *_versions(paths, self.folder)], key=_order)
        return last != self._path or _newest(paths, self.folder) != self._previous

    def commit(self, manifest: Manifest) -> bool:
        """Make these tables the model, unless another run is ahead.

        Each write is followed by a look. So of two runs that cross, either the later claim's run
        sees the other's manifest, or that other sees the claim. Both cannot succeed.
        """
        tables = {name: asdict(files) for name, files in manifest.items()}
        for name, fields in [("claim", {}), (_MANIFEST, {"format": FORMAT, "tables": tables})]:
            self._storage.write(f"{self._path}/{name}", json.dumps(fields))
            if self.is_overtaken():
                self._storage.remove(self._path)
                return False
        return True

    def tidy(self, manifest: Manifest) -> None:
        """After a commit, remove older versions and what failed runs left.

        The previous version stays, for results that were made from it and not yet read. Segments
        of a higher number stay too: a run that is under way is writing them.
        """
        if not self._has_notice:
            notice = json.dumps({"format": FORMAT})
            self._storage.write(f"{self.folder}/{_NOTICE}/{_MANIFEST}", notice)
        versions = _versions(self._storage.contents(f"{self.folder}/versions"), self.folder)
        for path in sorted(versions, key=_order):
            if _order(path) < _order(self._path) and not (manifest and path == self._previous):
                self._storage.remove(path)
        if not manifest:
            self._storage.remove(self.folder)
            return
        tables = [*manifest.values(), *self._old.values()]
        listed = {segment.name for files in tables for segment in files.segments}
        for path in self._storage.contents(f"{self.folder}/segments"):
            if 0 < _number(path) <= self._number and path.rpartition("/")[2] not in listed:
                self._storage.remove(path)


def _number(path: str) -> int:
    """That of a version's or a segment's folder; 0 for any other path."""
    found = re.fullmatch(rf"[^/]+/\w+/(?:{PREFIX})?([0-9]+)(-\w+)?", path)
    return int(found[1]) if found and not path.endswith(_NOTICE) else 0


def _order(path: str) -> tuple[int, str]:
    return _number(path), path


def _versions(paths: Iterable[str], folder: str) -> list[str]:
    return [path for path in paths if path.startswith(f"{folder}/") and _number(path)]


def _newest(paths: set[str], folder: str) -> str | None:
    whole = [path for path in _versions(paths, folder) if f"{path}/{_MANIFEST}" in paths]
    return max(whole, key=_order, default=None)


def _decode(text: bytes, url: str) -> Manifest:
    try:
        fields = json.loads(text)
        if fields["format"] > FORMAT:
            raise ImscError(
                f"The model in {url} is stored in format {fields['format']}, and this version of "
                f"imsc_sql reads up to format {FORMAT}. Upgrade imsc_sql."
            )
        return {
            name: TableFiles(
                [Column(column["name"], column["type"]) for column in files["columns"]],
                [Segment(segment["name"], segment["bytes"]) for segment in files["segments"]],
                files["inline"],
            )
            for name, files in fields["tables"].items()
        }
    except (ValueError, LookupError, TypeError) as error:
        raise ImscError(
            f"The manifest in {url} is damaged. Delete that folder to go back to the version "
            "before it."
        ) from error
