from tests.conformance.backends import spark


class Backend(spark.Backend):
    """The same server, reached through Spark Connect."""

    def new_session(self):
        from pyspark.sql.connect.session import SparkSession

        # The usual builder would make every later session of this process a remote one.
        return SparkSession.builder.remote(self.server.url).create()

    def close(self):
        self.con.stop()
        super().close()
