"""Commits need no lock. These tests need PySpark, but start no Spark."""

import itertools
import threading

import pytest

pytest.importorskip("pyspark")

from imsc_sql.engines.spark.storage import LocalStorage
from imsc_sql.engines.spark.versions import TableFiles, Versions


class Stepped(LocalStorage):
    """Lists and writes only when it is given a step."""

    def __init__(self, root):
        super().__init__(root)
        self.may_step, self.has_stepped = threading.Semaphore(0), threading.Semaphore(0)

    def _wait(self):
        self.has_stepped.release()
        self.may_step.acquire()

    def contents(self, folder):
        self._wait()
        return super().contents(folder)

    def write(self, path, text):
        self._wait()
        super().write(path, text)


def race(root, order):
    """Two runs that each add a table to what they found. Returns those that say they did."""
    stored, ended = set(), set()

    def run(name):
        try:
            versions = Versions(storages[name])
            tables = {**versions.manifests.get("model", {}), name: TableFiles([])}
            if versions.next("model").commit(tables):
                stored.add(name)
        finally:
            ended.add(name)
            storages[name].has_stepped.release()

    storages = {name: Stepped(root) for name in "ab"}
    for name in "ab":
        threading.Thread(target=run, args=[name], daemon=True).start()
        storages[name].has_stepped.acquire()
    for name in order:
        if name not in ended:
            storages[name].may_step.release()
            storages[name].has_stepped.acquire()
    assert ended == {"a", "b"}
    return stored


def test_however_two_runs_cross_none_that_succeeds_is_lost(tmp_path, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: None)
    outcomes = set()
    for case, steps in enumerate(itertools.combinations(range(10), 5)):
        root = str(tmp_path / str(case))
        stored = race(root, ["a" if step in steps else "b" for step in range(10)])
        assert stored <= set(Versions(LocalStorage(root)).manifests.get("model", {})), steps
        outcomes.add("".join(sorted(stored)))
    assert outcomes >= {"a", "b", "ab"}
