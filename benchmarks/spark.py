"""python -m benchmarks.spark: this checkout beside an earlier release, and Spark ML's FPGrowth.

Each gets a new local session on all cores. FPGrowth's baskets are grouped and cached before its
clock starts; ours starts at a Parquet table of lines and stops when the model is stored.
"""

import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from py4j.protocol import Py4JJavaError
from pyspark.ml.fpm import FPGrowth
from pyspark.sql import SparkSession

import imsc_sql
from benchmarks.bench import Bench, command
from benchmarks.data import Job, digest, least_count
from benchmarks.harness import BenchmarkError, isolated, timed
from benchmarks.ours import OurResult, first_call, later_calls, measure
from benchmarks.peers import PeerResult
from benchmarks.scores import Row, describe, score, score_on_baseline

_STREAM = "stream"
"""The view of all rows, from which `sales` grows."""
_MEMORY = "12g"
_TREES = 200
"""FPGrowth's numPartitions. Many small trees were the quickest of those tried."""
_TIME_CAP = 150


def journey(bench: Bench) -> Iterator[Row]:
    jobs = bench.days("journey", 0.0002, 10)
    ours, baseline = bench.both(_replay, bench, jobs, "watermark")
    work = f"Spark, journey at {jobs[0].support}"
    yield score_on_baseline(f"{work}, add a day", ours.part(1), baseline and baseline.part(1), 2)
    yield describe(f"{work}, first mine", ours.part(0, 1), baseline and baseline.part(0, 1))


def against_fp_growth(bench: Bench) -> Iterator[Row]:
    """On a tenth of the usual baskets, at a higher support, because FPGrowth finishes that."""
    start = replace(bench.quest(0.1), support=bench.support(0.005))
    added = bench.step // 10
    end = replace(start, last=start.last + added)
    ours, peer = _replay(bench, [start, end], "increment"), isolated(_run_fp_growth, end)
    bench.arena.check(end, peer.name, peer.digest)
    work = f"Spark, Quest, {start.last:,} baskets at {start.support}"
    yield score(f"{work}, first mine", ours.part(0, 1), peer, None)
    yield score(f"{work}, add {added:,}; itemsets equal FPGrowth's", ours.part(1), peer, None)


def quest(bench: Bench) -> Iterator[Row]:
    jobs = bench.increments(refreshes=2)
    ours, baseline = bench.both(_replay, bench, jobs, "increment")
    work = f"Spark, Quest, {jobs[0].last:,} baskets at {jobs[0].support}"
    yield describe(f"{work}, first mine", ours.part(0, 1), baseline and baseline.part(0, 1))
    yield describe(f"{work}, add {bench.step:,}", ours.part(1), baseline and baseline.part(1))


def _replay(bench: Bench, jobs: Sequence[Job], hint: str, release: Path | None = None) -> OurResult:
    result = isolated(_make_calls, jobs, hint, release=release)
    bench.arena.check(jobs[-1], "Spark", result.digest)
    return result


def _make_calls(jobs: Sequence[Job], hint: str) -> OurResult:
    preparation = [f"create table sales using parquet as {jobs[0].rows(_STREAM)}"]
    calls = [first_call(jobs[0], hint == "watermark", preparation)]
    with _session(jobs[0].file) as spark:
        measures = measure(spark, spark.sql, calls + later_calls(jobs, hint, _STREAM))
        found = imsc_sql.itemsets(spark, "sales").select("items", "count").collect()
    return OurResult(measures, digest(found))


def _run_fp_growth(job: Job) -> PeerResult:
    with _session(job.file) as spark:
        context = spark.sparkContext
        lines = job.rows(_STREAM)
        grouped = spark.sql(f"select collect_set(item) as items from ({lines}) group by basket")
        baskets = grouped.repartition(context.defaultParallelism).cache()
        size = baskets.count()
        # Half a basket lower, so that its floating-point threshold rounds up to our count.
        support = (least_count(job.support, size) - 0.5) / size
        miner = FPGrowth(minSupport=support, numPartitions=_TREES)
        context.setInterruptOnCancel(True)
        alarm = threading.Timer(_TIME_CAP, context.cancelAllJobs)
        alarm.start()
        try:
            seconds, found = timed(lambda: miner.fit(baskets).freqItemsets.collect())
        except Py4JJavaError as error:
            raise BenchmarkError(f"FPGrowth failed, or took over {_TIME_CAP} s") from error
        finally:
            alarm.cancel()
    return PeerResult("Spark's FPGrowth", seconds, seconds, 0, digest(found))


@contextmanager
def _session(file: Path) -> Iterator[SparkSession]:
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    with TemporaryDirectory(dir=file.parent) as folder:
        settings = {
            "spark.driver.host": "127.0.0.1",
            "spark.driver.bindAddress": "127.0.0.1",
            "spark.driver.memory": _MEMORY,
            "spark.serializer": "org.apache.spark.serializer.KryoSerializer",
            "spark.ui.enabled": "false",
            "spark.ui.showConsoleProgress": "false",
            "spark.sql.warehouse.dir": folder,
        }
        with SparkSession.builder.master("local[*]").config(map=settings).getOrCreate() as spark:
            spark.sparkContext.setLogLevel("ERROR")
            spark.read.parquet(str(file)).createTempView(_STREAM)
            yield spark


main = command({"journey": journey, "fpgrowth": against_fp_growth, "quest": quest}, ["pyspark"])

if __name__ == "__main__":
    main()
