"""On PostgreSQL: a refresh against our own first mine. Run `python -m benchmarks.postgres`.

It starts a server of its own with the default settings. Times include the commit.
"""

import argparse
import statistics
import tempfile
import time
from pathlib import Path

import duckdb

import imsc_sql
from tests import postgres_server

TARGET = 8
COLUMNS = {"basket": "basket", "item": "item"}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1, help="1 is 1M baskets, adding 10,000")
    parser.add_argument("--refreshes", type=int, default=3, help="for each way to find new rows")
    options = parser.parse_args()
    history, step = round(1_000_000 * options.scale), round(10_000 * options.scale)

    with postgres_server.running() as server, server.connect(server.new_database()) as con:
        print(f"PostgreSQL {con.info.parameter_status('server_version')}, Quest T10.I4 at 0.1%")
        shop = Shop(con, history + 3 * options.refreshes * step)
        shop.add(history)
        con.execute("create index on sales (basket)")
        con.execute("vacuum analyze sales")

        first, run = timed(con, min_support=0.001)
        print(f"first mine of {history:,} baskets: {first:.1f} s, {run.itemsets:,} itemsets")
        for way in ("no hint", "watermark", "increment"):
            if way == "watermark":
                timed(con, watermark="basket")  # A new watermark is learned in one full read.
            seconds = [refresh(shop, step, way) for _ in range(options.refreshes)]
            median = statistics.median(seconds)
            print(
                f"add {step:,}, {way}: median {median:.2f} s, {first / median:.1f} times faster "
                f"(target {TARGET}); each: {', '.join(f'{each:.2f}' for each in seconds)}"
            )
        shop.check()


class Shop:
    """The table `sales`, which grows by the next baskets of one generated series."""

    def __init__(self, con, baskets):
        self.con = con
        self.baskets = 0
        self._duckdb = duckdb.connect()
        self._series = imsc_sql.generate(self._duckdb, baskets)
        con.execute("create table sales (basket bigint, item integer)")

    def add(self, baskets):
        """Returns a SELECT of the new rows."""
        is_new = f"basket > {self.baskets} and basket <= {self.baskets + baskets}"
        self.baskets += baskets
        with (
            tempfile.TemporaryDirectory() as folder,
            self.con.cursor().copy("copy sales from stdin (format csv)") as copy,
        ):
            path = Path(folder) / "rows.csv"
            self._series.filter(is_new).write_csv(str(path), header=False)
            copy.write(path.read_bytes())
        return f"select * from sales where {is_new}"

    def check(self):
        source = self._series.filter(f"basket <= {self.baskets}")
        imsc_sql.maintain(self._duckdb, "sales", source=source, min_support=0.001, **COLUMNS)
        ours, fresh = (
            imsc_sql.itemsets(con, "sales").fetchall() for con in (self.con, self._duckdb)
        )
        if ours != fresh:
            raise SystemExit("The itemsets differ from a fresh mine in DuckDB.")
        print(f"all {len(ours):,} itemsets equal a fresh mine in DuckDB")


def refresh(shop, baskets, way):
    new_rows = shop.add(baskets)
    seconds, run = timed(shop.con, increment=new_rows if way == "increment" else None)
    assert run.added == baskets
    return seconds


def timed(con, **arguments):
    started = time.perf_counter()
    run = imsc_sql.maintain(con, "sales", **COLUMNS, **arguments)
    return time.perf_counter() - started, run


if __name__ == "__main__":
    main()
