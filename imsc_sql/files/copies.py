"""Local, cleaned copies of the files that DuckDB cannot read as they are."""

import csv
import shutil
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path


class Copies:
    """A temporary folder, made when it is first needed and removed with all it holds."""

    def __init__(self) -> None:
        self._folder: Path | None = None
        self._files = 0

    def __enter__(self) -> "Copies":
        return self

    def __exit__(self, *_: object) -> None:
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)

    @property
    def is_used(self) -> bool:
        return self._folder is not None

    def new_path(self) -> Path:
        self._folder = self._folder or Path(tempfile.mkdtemp(prefix="imsc_"))
        self._files += 1
        return self._folder / str(self._files)

    def write_csv(self, rows: Iterable[Sequence[str]]) -> Path:
        path = self.new_path()
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(rows)
        return path
