import duckdb

from tests.conformance.backends import LINES, BaseBackend, definition, quoted


class Backend(BaseBackend):
    failure_points = 4

    def __init__(self, _):
        self.con = duckdb.connect()

    def close(self):
        self.con.close()

    def put(self, table, rows, columns=LINES):
        import pyarrow

        self.con.execute(f"create or replace table {quoted(table)} ({definition(columns)})")
        if rows:
            given = pyarrow.table(list(zip(*rows, strict=True)), names=list(columns))
            self.con.register("given_rows", given)
            self.con.execute(f"insert into {quoted(table)} from given_rows")
            self.con.unregister("given_rows")

    def leftovers(self):
        return self.con.sql("select table_name from duckdb_tables() where temporary").fetchall()
