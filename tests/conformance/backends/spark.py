import os
import shutil
import socket
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pytest

from tests.conformance.backends import LINES, BaseBackend

_TYPES = {"integer": "int", "text": "string", "date": "date"}

# Tests are over before the optimising compiler or a concurrent collector has paid for itself.
_JAVA = "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=512m -XX:+UseSerialGC"


@dataclass
class Server:
    session: object
    folder: Path
    """Also mounted as viewfs://mounted/folder, where only Spark can reach it."""
    url: str
    """For Spark Connect."""


@contextmanager
def running(folder, master="local[2]", settings=()):
    """A session and its Spark Connect server, on loopback with no UI. Files are in `folder`."""
    sql = pytest.importorskip("pyspark.sql")
    os.environ |= {"SPARK_LOCAL_IP": "127.0.0.1", "PYSPARK_PYTHON": sys.executable}
    if "SPARK_HOME" not in os.environ:
        # A cluster's workers write their logs into Spark's home.
        (folder / "home").mkdir()
        for part in ("bin", "jars", "python"):
            (folder / "home" / part).symlink_to(Path(sql.__file__).parents[1] / part)
        os.environ["SPARK_HOME"] = str(folder / "home")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.memory": "2g",
        "spark.driver.extraJavaOptions": f"{_JAVA} -Xms2g",
        "spark.executor.extraJavaOptions": _JAVA,
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.plugins": "org.apache.spark.sql.connect.SparkConnectPlugin",
        "spark.connect.grpc.binding.address": "127.0.0.1",
        "spark.connect.grpc.binding.port": port,
        "spark.hadoop.fs.viewfs.mounttable.mounted.link./folder": folder.as_uri(),
        "spark.hadoop.fs.viewfs.impl.disable.cache": "true",
        "spark.sql.warehouse.dir": str(folder / "ware house"),
        # Or each test's session would compile every statement anew.
        "spark.sql.artifact.isolation.enabled": "false",
        **dict(settings),
    }
    with sql.SparkSession.builder.master(master).config(map=settings).getOrCreate() as session:
        yield Server(session, folder, f"sc://127.0.0.1:{port}")


class Backend(BaseBackend):
    marks = (pytest.mark.spark,)
    random_steps = 3
    failure_points = 2

    @classmethod
    def serving(cls, folder):
        return running(folder)

    def __init__(self, server):
        self.server = server
        self.con = self.new_session()
        self.root = server.folder / "models [of one test]"
        self.con.conf.set("spark.imsc.dir", str(self.root))

    def new_session(self):
        return self.server.session.newSession()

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
        files = self.root.glob("scratch/id=*")
        return [*(view for view in views if view.startswith(("imsc", "_pyspark"))), *files]


def _quoted(name):
    return "`{}`".format(name.replace("`", "``"))
