"""The conformance backends, each with a way for the format 1 release to work on its database."""

from contextlib import closing, contextmanager

import duckdb
import pytest

from tests.conformance.conftest import BACKENDS, server_of  # noqa: F401
from tests.store.release import Release


class SqlDatabase:
    has_sql_readers = True

    def sql(self, query):
        return self.con.execute(query).fetchall()

    def forget(self, table):
        self.con.execute(f"drop table {table}")

    def stored(self):
        """Every row of every table and view that the product keeps."""
        names = "select table_name from information_schema.tables where table_schema = 'imsc'"
        return {
            name: sorted(map(repr, self.sql(f'select * from imsc."{name}"')))
            for (name,) in self.sql(names)
        }

    @contextmanager
    def read_only(self):
        self.con.close()
        self.con = self.connect_read_only()
        try:
            yield
        finally:
            self.con.close()
            self.con = self.connect()


class DuckDB(SqlDatabase, BACKENDS["duckdb"]):
    def __init__(self, folder):
        self.path = str(folder / "shop.duckdb")
        self.con = self.connect()

    def connect(self):
        return duckdb.connect(self.path)

    def connect_read_only(self):
        return duckdb.connect(self.path, read_only=True)

    def old(self, *call, **keywords):
        self.con.close()
        try:
            return self.release.call_apart("duckdb", self.path, *call, **keywords)
        finally:
            self.con = self.connect()


class Postgres(SqlDatabase, BACKENDS["postgres"]):
    def connect_read_only(self):
        return self.connect(options="-c default_transaction_read_only=on")

    def old(self, *call, **keywords):
        return self.release.call_apart("psycopg", self.url, *call, **keywords)


class Spark(BACKENDS["spark"]):
    has_sql_readers = False

    def forget(self, table):
        self.con.catalog.dropTempView(table)

    def stored(self):
        """The manifests, and whether each segment that they list is there."""
        segments = {path.name for path in self.root.glob("*/segments/*")}
        manifests = {path: path.read_text() for path in self.root.glob("*/versions/*/*.json")}
        listed = {name for name in segments if any(name in text for text in manifests.values())}
        return manifests, listed

    @contextmanager
    def read_only(self):
        """A session cannot be made so, but it can be seen to write nothing."""
        files = sorted(self.root.rglob("*"))
        yield
        assert sorted(self.root.rglob("*")) == files

    def old(self, *call, **keywords):
        return self.release.call_here(self.con, *call, **keywords)


KINDS = {"duckdb": DuckDB, "postgres": Postgres, "spark": Spark}


@pytest.fixture(scope="package")
def release(tmp_path_factory):
    with closing(Release(tmp_path_factory.mktemp("release"))) as running:
        yield running


@pytest.fixture(params=[pytest.param(name, marks=kind.marks) for name, kind in KINDS.items()])
def db(request, release, server_of, tmp_path):  # noqa: F811
    """`db.old('maintain', 'sales', ...)` makes that call with the release's code."""
    place = tmp_path if request.param == "duckdb" else server_of(request.param)
    with closing(KINDS[request.param](place)) as backend:
        backend.release = release
        yield backend
