"""python -m benchmarks.postgres: this checkout beside an earlier release, on PostgreSQL.

Each gets a new server with the default settings. Times include the commit.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

import imsc_sql
from benchmarks.bench import Bench, command, say
from benchmarks.data import Job, digest
from benchmarks.harness import isolated
from benchmarks.ours import FORGET_WATERMARK, Call, OurResult, first_call, later_calls, measure
from benchmarks.scores import Faster, Row, describe, score, score_on_baseline
from tests.engines.postgres import server as postgres_server

_STREAM = "stream"
"""The table of all rows, from which `sales` grows."""


def journey(bench: Bench) -> Iterator[Row]:
    jobs = bench.days("journey", 0.0002, 10)
    ours, baseline = bench.both(_replay, bench, jobs, later_calls(jobs, "watermark", _STREAM))
    work = f"PostgreSQL, journey at {jobs[0].support}"
    yield score_on_baseline(f"{work}, add a day", ours.part(1), baseline and baseline.part(1), 3)
    yield describe(f"{work}, first mine", ours.part(0, 1), baseline and baseline.part(0, 1))


def quest(bench: Bench) -> Iterator[Row]:
    """A first mine, then two refreshes for each way to find new rows."""
    start = bench.quest()
    jobs = [bench.grown(start, steps) for steps in range(7)]
    calls = [
        *later_calls(jobs[:3], "watermark", _STREAM),
        FORGET_WATERMARK,
        *later_calls(jobs[2:5], None, _STREAM),
        *later_calls(jobs[4:], "increment", _STREAM),
    ]
    ours, baseline = bench.both(_replay, bench, jobs, calls)
    work, mine = f"PostgreSQL, Quest, {start.last:,} baskets at {start.support}", ours.part(0, 1)
    yield score_on_baseline(f"{work}, first mine", mine, baseline and baseline.part(0, 1), 2)
    for place, way in ((1, "by `watermark`"), (3, "with no hint"), (5, "by `increment`")):
        new, old = (result and result.part(place, place + 2) for result in (ours, baseline))
        rival = "our first mine", mine
        yield score(f"{work}, add {bench.step:,} {way}", new, rival, Faster(8), old)


def _replay(
    bench: Bench, jobs: Sequence[Job], calls: Sequence[Call], release: Path | None
) -> OurResult:
    """Mine the first job, and make the calls, which lead to the last."""
    preparation = [
        f"create table sales as {jobs[0].rows(_STREAM)}",
        *(f"create index on sales ({column})" for column in {"basket", jobs[0].column}),
        "vacuum analyze",
    ]
    calls = [first_call(jobs[0], True, preparation), *calls]
    with postgres_server.running() as server:
        database = server.new_database()
        with server.connect(database) as con:
            say(f"  PostgreSQL {con.info.parameter_status('server_version')}")
            _load(con, jobs[-1])
        result = isolated(_make_calls, server, database, calls, release=release)
    bench.arena.check(jobs[-1], "PostgreSQL", result.digest)
    return result


def _load(con, job: Job) -> None:
    with duckdb.connect() as reader, TemporaryDirectory() as folder:
        rows, path = reader.sql(job.rows()), Path(folder, "rows.csv")
        rows.write_csv(str(path), header=False)
        columns = map("{} {}".format, rows.columns, rows.types)
        con.execute(f"create unlogged table {_STREAM} ({', '.join(columns)})")
        with con.cursor().copy(f"copy {_STREAM} from stdin (format csv)") as copy:
            copy.write(path.read_bytes())


def _make_calls(server: postgres_server.Server, database: str, calls: Sequence[Call]) -> OurResult:
    with server.connect(database) as con:
        measures = measure(con, con.execute, calls)
        found = imsc_sql.itemsets(con, "sales").fetchall()
    return OurResult(measures, digest((items, count) for items, _, count, _ in found))


main = command({"journey": journey, "quest": quest}, ["psycopg"])

if __name__ == "__main__":
    main()
