"""The pure-SQL edition: imsc.maintained against imsc.mine on the whole.

python -m benchmarks.pure_sql [FILE.dat] [--support 0.002] [--added 1000]
"""

import argparse
import statistics
import time
from pathlib import Path

import duckdb

from imsc_sql.sql_api.standalone import macros

DEFAULT_FILE = Path(__file__).parents[2] / "shared" / "data" / "T10I4D100K.dat"


def prepare(con: duckdb.DuckDBPyConnection, file: Path, support: float, added: int) -> None:
    """The tables whole, history, increment and old."""
    con.execute(macros())
    con.execute(
        """
        create table whole as
        select basket, cast(unnest(regexp_extract_all(line, '\\d+')) as integer) as item
        from unnest(string_split(?, chr(10))) with ordinality as lines (line, basket)
        """,
        [file.read_text()],
    )
    last_old = f"(select max(basket) - {added} from whole)"
    con.execute(f"create table history as from whole where basket <= {last_old}")
    con.execute(f"create table increment as from whole where basket > {last_old}")
    con.execute(f"create table old as from imsc.mine('history', {support})")


def timed(con: duckdb.DuckDBPyConnection, table: str, call: str) -> tuple[float, float]:
    """Seconds on the clock and on the processors."""
    clock, processors = time.perf_counter(), time.process_time()
    con.execute(f"create or replace table {table} as from {call}").fetchall()
    return time.perf_counter() - clock, time.process_time() - processors


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("file", nargs="?", type=Path, default=DEFAULT_FILE, help="a FIMI file")
    parser.add_argument("--support", type=float, default=0.002)
    parser.add_argument("--added", type=int, default=1000, help="baskets in the increment")
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    if not options.file.is_file():
        parser.error(f"there is no file {options.file}")

    support = options.support
    calls = {
        "mine": f"imsc.mine('whole', {support})",
        "maintained": f"imsc.maintained('old', 'history', 'increment', {support}, {support})",
    }
    with duckdb.connect() as con:
        prepare(con, options.file, support, options.added)
        rounds = [
            {name: timed(con, name, call) for name, call in calls.items()}
            for _ in range(options.repeats)
        ]
        mined, maintained = (con.execute(f"from {name}").fetchall() for name in calls)
    if mined != maintained:
        raise SystemExit("The results differ.")

    print(f"{options.file.name} at {support}, {options.added:,} added: {len(mined):,} itemsets")
    seconds = {}
    for name in calls:
        clock, processors = zip(*(times[name] for times in rounds), strict=True)
        seconds[name] = statistics.median(clock)
        print(f"imsc.{name:<10} {seconds[name]:.3f} s  (CPU {statistics.median(processors):.3f} s)")
    print(
        f"The results are equal. mine / maintained = {seconds['mine'] / seconds['maintained']:.2f}"
    )


if __name__ == "__main__":
    main()
