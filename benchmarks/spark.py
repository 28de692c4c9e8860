"""On Spark: a refresh against Spark ML's FPGrowth on the whole. Run `python -m benchmarks.spark`.

Both run in one local session on all cores. FPGrowth's baskets are grouped and cached before its
clock starts; ours starts at a Parquet table of lines and stops when the model is stored.
"""

import argparse
import os
import statistics
import tempfile
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import duckdb
from py4j.protocol import Py4JJavaError
from pyspark.ml.fpm import FPGrowth
from pyspark.sql import SparkSession

import imsc_sql

TARGET = 3


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1, help="1 is 1M baskets, adding 10,000")
    parser.add_argument("--time-cap", type=float, default=150, help="seconds for each FPGrowth")
    parser.add_argument("--refreshes", type=int, default=3, help="the median is reported")
    parser.add_argument("--supports", type=float, nargs="+", default=[0.005, 0.001])
    # Many small trees, built from one input partition a core, were the quickest of those tried.
    parser.add_argument("--trees", type=int, default=200, help="FPGrowth's numPartitions")
    parser.add_argument("--memory", default="12g")
    options = parser.parse_args()
    history, step = round(1_000_000 * options.scale), round(10_000 * options.scale)
    ends = [history + step * number for number in range(options.refreshes + 1)]

    with tempfile.TemporaryDirectory() as folder, session(Path(folder), options.memory) as spark:
        cores = spark.sparkContext.defaultParallelism
        print(f"Spark {spark.version}, {cores} cores, {options.memory}; Quest T10.I4", flush=True)
        tables = load(spark, Path(folder), ends)
        supports = sorted(options.supports, reverse=True)
        results = [(support, *maintain(spark, tables, support)) for support in supports]
        baskets = cached_baskets(spark, tables, cores)
        is_cut_off = False
        for support, ours, run in results:
            # Cancelled tasks hold on to their cores, and a lower support is only more work.
            if not is_cut_off:
                theirs, itemsets = fp_growth(spark, baskets, run, options.trees, options.time_cap)
                is_cut_off = itemsets is None
                verdict = f"cut off at {theirs:.0f} s; a refresh is over"
            else:
                verdict = f"not run, so over {theirs:.0f} s too; a refresh is over"
            if not is_cut_off:
                check(itemsets, imsc_sql.itemsets(spark, run.model))
                verdict = f"{theirs:.1f} s, equal itemsets; a refresh is"
            print(
                f"{support:.1%}: FPGrowth {verdict} {theirs / ours:.1f} times faster "
                f"(target {TARGET})",
                flush=True,
            )


@contextmanager
def session(folder, memory):
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.memory": memory,
        "spark.serializer": "org.apache.spark.serializer.KryoSerializer",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.warehouse.dir": str(folder / "warehouse"),
    }
    with SparkSession.builder.master("local[*]").config(map=settings).getOrCreate() as spark:
        spark.sparkContext.setLogLevel("ERROR")
        yield spark


def load(spark, folder, ends):
    """The names of history and of each increment, which end at these baskets."""
    names = [f"baskets_to_{end}" for end in ends]
    with duckdb.connect() as con:
        series = imsc_sql.generate(con, ends[-1])
        for name, start, end in zip(names, [0, *ends], ends, strict=False):
            path = str(folder / f"{name}.parquet")
            series.filter(f"basket > {start} and basket <= {end}").write_parquet(path)
            spark.read.parquet(path).createTempView(name)
    return names


def maintain(spark, tables, support):
    """The median time of a refresh, and the last run."""

    def timed(**arguments):
        started = time.perf_counter()
        run = imsc_sql.maintain(
            spark, f"at {support}", basket="basket", item="item", min_support=support, **arguments
        )
        return time.perf_counter() - started, run

    first, _ = timed(source=tables[0])
    seconds, runs = zip(*(timed(increment=table) for table in tables[1:]), strict=True)
    median, last = statistics.median(seconds), runs[-1]
    print(
        f"{support:.1%}: first mine {first:.1f} s; add {last.added:,}: median {median:.1f} s "
        f"({', '.join(f'{each:.1f}' for each in seconds)}); {last.itemsets:,} itemsets "
        f"in {last.baskets:,} baskets",
        flush=True,
    )
    return median, last


def cached_baskets(spark, tables, partitions):
    lines = " union all ".join(f"select * from {table}" for table in tables)
    grouped = spark.sql(f"select collect_set(item) as items from ({lines}) group by basket")
    baskets = grouped.repartition(partitions).cache()
    baskets.count()
    return baskets


def fp_growth(spark, baskets, run, trees, time_cap):
    """Its time, and its itemsets unless it was cut off."""
    # Half a basket lower, so that its floating-point threshold rounds up to our count.
    miner = FPGrowth(minSupport=(run.min_count - 0.5) / run.baskets, numPartitions=trees)
    spark.sparkContext.setInterruptOnCancel(True)
    alarm = threading.Timer(time_cap, spark.sparkContext.cancelAllJobs)
    started = time.perf_counter()
    alarm.start()
    try:
        itemsets = miner.fit(baskets).freqItemsets.cache()
        itemsets.count()
    except Py4JJavaError:
        if time.perf_counter() - started < time_cap:
            raise
        return time_cap, None
    finally:
        alarm.cancel()
    return time.perf_counter() - started, itemsets


def check(theirs, ours):
    theirs, ours = theirs.selectExpr("sort_array(items)", "freq"), ours.select("items", "count")
    if not (ours.exceptAll(theirs).isEmpty() and theirs.exceptAll(ours).isEmpty()):
        raise SystemExit("The itemsets differ from FPGrowth's.")


if __name__ == "__main__":
    main()
