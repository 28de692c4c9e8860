import os
import shutil
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.conformance.backends import LINES, BaseBackend

_TYPES = {"integer": "int", "text": "string", "date": "date"}


@contextmanager
def running(folder, master="local[2]"):
    """A session on loopback with no UI, whose files are all in `folder`."""
    sql = pytest.importorskip("pyspark.sql")
    os.environ |= {"SPARK_LOCAL_IP": "127.0.0.1", "PYSPARK_PYTHON": sys.executable}
    if "SPARK_HOME" not in os.environ:
        # A cluster's workers write their logs into Spark's home.
        (folder / "home").mkdir()
        for part in ("bin", "jars", "python"):
            (folder / "home" / part).symlink_to(Path(sql.__file__).parents[1] / part)
        os.environ["SPARK_HOME"] = str(folder / "home")
    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.memory": "2g",
        # Tests are over before the optimising compiler has paid for itself.
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=512m",
        "spark.executor.extraJavaOptions": "-XX:TieredStopAtLevel=1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.warehouse.dir": str(folder / "ware house"),
    }
    with sql.SparkSession.builder.master(master).config(map=settings).getOrCreate() as session:
        yield session


class Backend(BaseBackend):
    marks = (pytest.mark.spark,)
    random_steps = 3
    failure_points = 3

    @classmethod
    @contextmanager
    def serving(cls, folder):
        with running(folder) as session:
            yield session, folder

    def __init__(self, server):
        shared, folder = server
        self.con = shared.newSession()
        self.root = folder / "models [of one test]"
        self.con.conf.set("spark.imsc.dir", str(self.root))

    def close(self):
        shutil.rmtree(self.root, ignore_errors=True)

    def frame(self, rows, columns=LINES):
        import pyarrow

        values = list(zip(*rows, strict=True)) or [[] for _ in columns]
        schema = ", ".join(f"{_quoted(name)} {_TYPES[kind]}" for name, kind in columns.items())
        return self.con.createDataFrame(pyarrow.table(values, names=list(columns)), schema)

    def put(self, table, rows, columns=LINES):
        self.frame(rows, columns).createOrReplaceTempView(_quoted(table))

    def rows(self, result):
        return [tuple(row) for row in result.collect()]

    def lacking(self):
        return [{"source": "sales.csv"}, {"source": self.con.readStream.format("rate").load()}]

    def leftovers(self):
        views = [table.tableName for table in self.con.sql("show tables").collect()]
        kept = self.con.sparkContext._jsc.getPersistentRDDs()
        return [*(view for view in views if view.startswith("imsc")), *kept]


def _quoted(name):
    return "`{}`".format(name.replace("`", "``"))
