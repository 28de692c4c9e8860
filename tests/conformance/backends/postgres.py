import pytest

from tests.conformance.backends import LINES, BaseBackend, definition, quoted
from tests.engines.postgres import server as postgres_server
from tests.support import ROOT


class Backend(BaseBackend):
    marks = (pytest.mark.postgres,)
    failure_points = 20

    @classmethod
    def serving(cls, _):
        return postgres_server.running(fsync="off")

    def __init__(self, server):
        self.server = server
        self.database = server.new_database()
        self.url = server.url(self.database)
        self.con = self.connect()

    def connect(self, **options):
        return self.server.connect(self.database, **options)

    def close(self):
        self.con.close()
        self.server.drop_database(self.database)

    def put(self, table, rows, columns=LINES):
        self.con.execute(f"drop table if exists {quoted(table)}")
        self.con.execute(f"create table {quoted(table)} ({definition(columns)})")
        with self.con.cursor().copy(f"copy {quoted(table)} from stdin") as copy:
            for row in rows:
                copy.write_row(row)

    def leftovers(self):
        return self.con.execute(
            "select relname from pg_class where relname like 'imsc_scratch%' "
            "union all select 'a lock' from pg_locks where locktype = 'advisory'"
        ).fetchall()

    def lacking(self):
        import pandas

        frame = pandas.DataFrame({"basket": [1], "item": ["a"]})
        return [{"source": frame}, {"source": ROOT / "README.md"}, {"source": "baskets.csv"}]
