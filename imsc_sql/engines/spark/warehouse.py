"""Models as files: immutable segments, and a manifest for each version that lists them.

    <root>/<digest of the model's name>/
        versions/<number>/manifest.json
        segments/<number of the version that wrote it>-<token>/*.parquet

A version exists from the moment that its folder is renamed into place. All goes through Hadoop's
FileSystem, so the root may be anywhere that Spark can write.
"""

import hashlib
import json
from collections.abc import Mapping
from contextlib import closing
from dataclasses import asdict, dataclass, field
from secrets import token_hex
from typing import Any

from imsc_sql.engines.base import Column
from imsc_sql.errors import ImscError

FORMAT = 1

_MANIFEST = "manifest.json"


@dataclass(frozen=True)
class Segment:
    name: str
    bytes: int


@dataclass(frozen=True)
class Listing:
    """Where the rows of one table are."""

    columns: list[Column]
    segments: list[Segment] = field(default_factory=list)
    inline: list[list[str | None]] = field(default_factory=list)
    """A few rows that are kept as text in the manifest, where they cost no job."""


@dataclass(frozen=True)
class Version:
    number: int = 0
    token: str = ""
    """Tells apart the runs that tried to write the same number."""
    tables: dict[str, Listing] = field(default_factory=dict)


class Folder:
    """A folder in any file system that Hadoop knows. It need not exist."""

    def __init__(self, jvm: Any, system: Any, path: Any) -> None:
        self._jvm, self._system, self._path = jvm, system, path

    @classmethod
    def at(cls, session: Any, location: str) -> "Folder":
        path = getattr(session._jvm, "org.apache.hadoop.fs.Path")(location)
        system = path.getFileSystem(session._jsparkSession.sessionState().newHadoopConf())
        return cls(session._jvm, system, system.makeQualified(path))

    def __str__(self) -> str:
        return str(self._path.toString())

    def __truediv__(self, name: str) -> "Folder":
        return Folder(self._jvm, self._system, self._child(name))

    @property
    def name(self) -> str:
        return str(self._path.getName())

    def names(self) -> list[str]:
        if not self._system.exists(self._path):
            return []
        return [entry.getPath().getName() for entry in self._system.listStatus(self._path)]

    def bytes(self) -> int:
        return int(self._system.getContentSummary(self._path).getLength())

    def read(self, name: str) -> str:
        with closing(self._system.open(self._child(name))) as stream:
            return bytes(stream.readAllBytes()).decode()

    def write(self, name: str, text: str) -> None:
        with closing(self._system.create(self._child(name))) as stream:
            stream.write(text.encode())

    def rename(self, target: "Folder") -> bool:
        """If the target exists, this either fails or moves inside it. It never overwrites."""
        self._system.mkdirs(target._path.getParent())
        return bool(self._system.rename(self._path, target._path))

    def remove(self) -> None:
        self._system.delete(self._path, True)

    def _child(self, name: str) -> Any:
        return self._path.suffix(f"/{name}")


class Shelf:
    """One model's folder, and the version that was the newest when it was opened."""

    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self._versions = folder / "versions"
        self._segments = folder / "segments"
        self.version = self._previous = self._newest()

    @staticmethod
    def name_for(model: str) -> str:
        return hashlib.sha256(ascii(model).encode()).hexdigest()[:16]

    def segment(self, name: str) -> Folder:
        return self._segments / name

    def new_segment_name(self) -> str:
        return f"{self.version.number + 1}-{token_hex(8)}"

    def is_outdated(self) -> bool:
        return self._newest().token != self.version.token

    def switch(self, tables: Mapping[str, Listing]) -> bool:
        """Make these tables the next version, unless another run has made one first."""
        version = Version(self.version.number + 1, token_hex(8), dict(tables))
        staged = self.segment(self.new_segment_name())
        staged.write(_MANIFEST, json.dumps({"format": FORMAT, **asdict(version)}))
        if self.is_outdated():
            staged.remove()
            return False
        has_moved = staged.rename(self._versions / str(version.number))
        if not has_moved or self._read(version.number).token != version.token:
            return False
        self._previous, self.version = self.version, version
        return True

    def sweep(self) -> None:
        """After a switch, remove older versions and what failed runs left.

        The previous version stays, for results that were made from it and not yet read. Segments
        of a higher number stay too: a run that is under way is writing them.
        """
        kept = [self.version, self._previous] if self.version.tables else [self.version]
        listed = {
            segment.name
            for version in kept
            for listing in version.tables.values()
            for segment in listing.segments
        }
        for number in self._numbers():
            if number < kept[-1].number:
                (self._versions / str(number)).remove()
        for name in self._segments.names():
            writer = name.partition("-")[0]
            if name not in listed and writer.isdecimal() and int(writer) <= self.version.number:
                self.segment(name).remove()
        if not self.version.tables:
            self.folder.remove()

    def _numbers(self) -> list[int]:
        return [int(name) for name in self._versions.names() if name.isdecimal()]

    def _newest(self) -> Version:
        for number in sorted(self._numbers(), reverse=True):
            # An object store renames by copying, and a killed run may leave the folder empty.
            if _MANIFEST in (self._versions / str(number)).names():
                return self._read(number)
        return Version()

    def _read(self, number: int) -> Version:
        folder = self._versions / str(number)
        try:
            fields = json.loads(folder.read(_MANIFEST))
        except ValueError as error:
            raise ImscError(
                f"The manifest in {folder} is damaged. Delete that folder to go back to the "
                "version before it."
            ) from error
        if fields["format"] > FORMAT:
            raise ImscError(
                f"The model in {self.folder} is stored in format {fields['format']}, and this "
                f"version of imsc_sql reads up to format {FORMAT}. Upgrade imsc_sql."
            )
        tables = {
            name: Listing(
                [Column(**column) for column in listing["columns"]],
                [Segment(**segment) for segment in listing["segments"]],
                listing["inline"],
            )
            for name, listing in fields["tables"].items()
        }
        return Version(fields["number"], fields["token"], tables)
