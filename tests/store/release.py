"""Runs the code of the release that stored format 1, taken from this repository's history.

Nothing here imports imsc_sql when it is loaded, so that a new process can get the release's.
"""

import io
import multiprocessing
import subprocess
import sys
import zipfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

import pytest

COMMIT = "6b541ee"


class RefusedError(Exception):
    """The release raised its ImscError, which cannot be the class of today's."""


class Release:
    def __init__(self, folder):
        command = ["git", "archive", "--format=zip", COMMIT, "imsc_sql", "sql"]
        try:
            archive = subprocess.run(
                command, cwd=Path(__file__).parents[2], capture_output=True, check=True
            )
        except (OSError, subprocess.CalledProcessError):
            pytest.skip(f"there is no git history here to take the release {COMMIT} from")
        zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
        self._folder = str(folder)
        self._modules = {}
        self._process = ProcessPoolExecutor(
            1, multiprocessing.get_context("spawn"), _prefer, [self._folder]
        )

    def close(self):
        self._process.shutdown()

    def call_apart(self, driver, address, function, *arguments, **keywords):
        """Call a public function in the release's own process, on a new connection."""
        call = (self._folder, function, arguments, keywords)
        return self._process.submit(_connect_and_call, driver, address, call).result()

    def call_here(self, con, function, *arguments, **keywords):
        """The same in this process, for Spark, where another would need a JVM of its own."""
        with self._imported():
            return _call(con, self._folder, function, arguments, keywords)

    @contextmanager
    def _imported(self):
        todays = _take_modules()
        sys.modules.update(self._modules)
        _prefer(self._folder)
        try:
            yield
        finally:
            sys.path.remove(self._folder)
            self._modules = _take_modules()
            sys.modules.update(todays)


def _prefer(folder):
    sys.path.insert(0, folder)


def _take_modules():
    names = [name for name in sys.modules if name.partition(".")[0] == "imsc_sql"]
    return {name: sys.modules.pop(name) for name in names}


def _connect_and_call(driver, address, call):
    with import_module(driver).connect(address) as con:
        return _call(con, *call)


def _call(con, folder, function, arguments, keywords):
    """A reader's rows. What maintain() returns is of the release's own class, and is left out."""
    package = import_module("imsc_sql")
    assert Path(package.__file__).is_relative_to(folder)
    try:
        result = getattr(package, function)(con, *arguments, **keywords)
    except package.ImscError as error:
        raise RefusedError(str(error)) from None
    if isinstance(result, package.Run):
        return None
    rows = result.collect() if hasattr(type(result), "collect") else result.fetchall()
    return [tuple(row) for row in rows]
