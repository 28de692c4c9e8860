"""The few things that the engine does with files: list, read, write and remove them.

PySpark has no public interface to a file system. Python handles the folders that it is sure to
share with Spark, which costs no job. Spark's own readers and writers handle all others.
"""

import os
import re
import shutil
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from pathlib import Path
from secrets import token_hex

from pyspark.errors import AnalysisException
from pyspark.sql import SparkSession

from imsc_sql.templates import literal

PREFIX = "id="
"""Starts the name of a folder that will be removed. Spark can remove only a partition's folder."""


class Storage(ABC):
    """A folder, which need not exist. Paths are relative to it."""

    def __init__(self, root: str) -> None:
        self._root = root.rstrip("/")

    def url(self, path: str) -> str:
        """For Spark to write to."""
        return f"{self._root}/{path}"

    def pattern(self, path: str) -> str:
        """For Spark to read from. Only in `path` is a star a wildcard."""
        return re.sub(r"[][{}*?\\]", r"\\\g<0>", self._root) + f"/{path}"

    @abstractmethod
    def contents(self, folder: str) -> set[str]:
        """The paths down to two levels below a folder, whose own path may start with '*/'."""

    @abstractmethod
    def read(self, paths: Sequence[str]) -> list[bytes]: ...

    @abstractmethod
    def write(self, path: str, text: str) -> None:
        """Make a new file, which no one sees until it is whole."""

    @abstractmethod
    def size(self, folder: str) -> int: ...

    @abstractmethod
    def remove(self, folder: str) -> None: ...


def is_classic(session: SparkSession) -> bool:
    return hasattr(session, "sparkContext")


def storage_at(session: SparkSession, root: str) -> Storage:
    local = re.fullmatch(r"(file:(?://)?)?(/(?!/).*)", root, re.S)
    # A Spark Connect server may have other disks than its client.
    if local and is_classic(session):
        scheme = local[1] or session.sql("set fs.defaultFS").collect()[0][1]
        if scheme.startswith("file:"):
            return LocalStorage(local[2])
    return SparkStorage(session, root)


class LocalStorage(Storage):
    def __init__(self, root: str) -> None:
        super().__init__(f"file:{root}")
        self._path = Path(root)

    def contents(self, folder: str) -> set[str]:
        if self._path.exists():
            next(self._path.iterdir(), None)  # glob() takes a forbidden folder for an empty one.
        found = (*self._path.glob(f"{folder}/*"), *self._path.glob(f"{folder}/*/*"))
        return {path.relative_to(self._path).as_posix() for path in found}

    def read(self, paths: Sequence[str]) -> list[bytes]:
        return [b"".join(map(Path.read_bytes, _files(self._path / path))) for path in paths]

    def write(self, path: str, text: str) -> None:
        target = self._path / path
        target.parent.mkdir(parents=True, exist_ok=True)
        hidden = target.with_name(f".{target.name}")
        with hidden.open("wb") as file:
            file.write(text.encode())
            file.flush()
            os.fsync(file.fileno())
        hidden.rename(target)

    def size(self, folder: str) -> int:
        return sum(file.stat().st_size for file in _files(self._path / folder))

    def remove(self, folder: str) -> None:
        if (self._path / folder).exists():
            shutil.rmtree(self._path / folder)


def _files(path: Path) -> Iterable[Path]:
    """A file, or those of a folder that Spark wrote in its place."""
    return path.glob("[!._]*") if path.is_dir() else [path]


class SparkStorage(Storage):
    """Anywhere that Spark can write. What it writes as a file is a folder with one file in it."""

    def __init__(self, session: SparkSession, root: str) -> None:
        super().__init__(root)
        self._session = session

    def contents(self, folder: str) -> set[str]:
        # Another run may remove a folder while it is being listed.
        reader = self._session.read.options(recursiveFileLookup=True, ignoreMissingFiles=True)
        try:
            urls = reader.format("binaryFile").load(self.pattern(folder)).inputFiles()
        except AnalysisException as error:
            if not str(error).startswith("[PATH_NOT_FOUND]"):
                raise
            return set()
        ending = re.compile(rf".*/({folder.replace('*', '[^/]+')}/[^/]+)(/[^/]+)?")
        matches = filter(None, map(ending.match, urls))
        return {path for found in matches for path in (found[1], "".join(found.groups("")))}

    def read(self, paths: Sequence[str]) -> list[bytes]:
        if not paths:
            return []
        files = self._session.read.format("binaryFile").load(list(map(self.pattern, paths)))
        rows = files.select("path", "content").coalesce(1).collect()
        return [b"".join(content for url, content in rows if f"/{path}" in url) for path in paths]

    def write(self, path: str, text: str) -> None:
        row = self._session.sql(f"select string(x'{text.encode().hex()}')")
        row.write.mode("overwrite").text(self.url(path), compression="none")

    def size(self, folder: str) -> int:
        files = self._session.read.format("binaryFile").load(self.pattern(folder))
        return int(files.coalesce(1).selectExpr("sum(length)").collect()[0][0])

    def remove(self, folder: str) -> None:
        """Overwrites it with no rows. That removes a partition, and leaves other folders empty."""
        parent, _, name = folder.rpartition("/")
        if not name.startswith(PREFIX):
            nothing = self._session.sql("select 1 as value, 1 as id where false")
            writer = nothing.write.option("partitionOverwriteMode", "static")
            writer.parquet(self.url(folder), mode="overwrite", partitionBy="id")
            return
        view = f"imsc_files_{token_hex(4)}"
        # In the mode 'replace', S3A's directory committer would clear the whole parent.
        self._session.sql(
            f"create temporary view {view} (value string, id string) using text options ("
            f"path {literal(self.pattern(parent), 'spark')}, ignoreInvalidPartitionPaths 'true', "
            "'fs.s3a.committer.staging.conflict-mode' 'append')"
        )
        try:
            partition = literal(name.removeprefix(PREFIX), "spark")
            self._session.sql(
                f"insert overwrite {view} partition (id = {partition}) select '' where false"
            )
        finally:
            self._session.catalog.dropTempView(view)
