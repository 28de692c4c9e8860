"""What is particular to Spark. tests/conformance/ has what all engines share."""

import contextlib
import gc
import json
import os
import random
import re
import threading
import time

import pytest

import imsc_sql
from imsc_sql import ImscError
from imsc_sql.engines import engine_for
from imsc_sql.templates import Step, literal
from tests import oracle
from tests.conformance.backends import lines, spark, spark_connect
from tests.pages import run_page
from tests.support import ROOT, counts, on_statement

COLUMNS = {"basket": "basket", "item": "item"}


def on(*kinds):
    """'mounted' is a classic session whose models are on storage that Python cannot reach."""
    return pytest.mark.parametrize("db", kinds, indirect=True)


@pytest.fixture(scope="class")
def server(tmp_path_factory):
    with spark.running(tmp_path_factory.mktemp("spark")) as serving:
        yield serving


@pytest.fixture
def db(request, server):
    kind = getattr(request, "param", "classic")
    module = spark_connect if kind == "connect" else spark
    with contextlib.closing(module.Backend(server)) as backend:
        if kind == "mounted":
            backend.con.conf.set("spark.imsc.dir", f"viewfs://mounted/folder/{backend.root.name}")
        yield backend


def numbers(start, stop):
    return Step("numbers", f"select id from range({start}, {stop})")


@contextlib.contextmanager
def writing(db):
    engine = engine_for(db.con)
    with engine.writing("model"):
        yield engine


def store(db, start, stop):
    with writing(db) as engine:
        engine.replace("numbers", numbers(start, stop))


def reader(db):
    engine = engine_for(db.con)
    return engine.result(engine.select(engine.stored("numbers")))


def ids(frame):
    return sorted(number for (number,) in frame.collect())


def folders(db, kind):
    return {path.name for path in db.root.glob(f"*/{kind}/id=*")}


def test_the_engine_uses_no_private_part_of_pyspark():
    for path in (ROOT / "imsc_sql" / "engines" / "spark").glob("*.py"):
        assert not re.findall(r"(?<!self)\._[a-z]\w*|org\.apache|import py4j", path.read_text())


@pytest.mark.spark
class TestLocal:
    @pytest.fixture(autouse=True)
    def no_inline_rows(self, monkeypatch):
        """So that a few numbers make a segment."""
        monkeypatch.setattr("imsc_sql.engines.spark.segments.MOST_INLINE_ROWS", 1)

    @pytest.mark.exhaustive
    def test_the_manual(self, server, tmp_path):
        names = {}
        run_page(ROOT / "docs" / "spark.md", tmp_path, {"python": lambda code: exec(code, names)})
        saved = names["spark"].table("sales_itemsets").collect()
        assert {tuple(row.items): row["count"] for row in saved} == oracle.frequent(
            [["bread", "butter"]] * 3 + [["tea"], ["tea", "bread"]], 0.4
        )

    # The user's session

    @on("classic", "connect")
    @pytest.mark.exhaustive
    def test_the_users_session_is_left_alone_and_its_settings_do_no_harm(self, db):
        settings = {
            "spark.sql.ansi.enabled": "false",
            "spark.sql.caseSensitive": "true",
            "spark.sql.parser.escapedStringLiterals": "true",
            "spark.sql.shuffle.partitions": "7",
            "spark.sql.sources.partitionOverwriteMode": "dynamic",
        }
        for key, value in settings.items():
            db.con.conf.set(key, value)
        before = db.con.conf.getAll
        baskets = [["a\\b", "it's", "${java.version}"]] * 2
        sales = db.frame(lines(baskets)).cache()
        imsc_sql.maintain(db.con, "m", source=sales, min_count=2, exclude=["it's"], **COLUMNS)
        found = imsc_sql.itemsets(db.con, "m", contains=["${java.version}", "a\\b"])
        assert (found.sparkSession, found.count()) == (db.con, 1)
        with pytest.raises(ImscError, match=r"Spark failed.*`sku`"):
            imsc_sql.maintain(db.con, "m", source="select sku from range(1)")
        assert db.con.conf.getAll == before
        assert sales.storageLevel.useMemory
        sales.unpersist(blocking=True)
        assert not db.leftovers()

    def test_calls_on_one_session_take_turns_under_any_of_its_names(self, db):
        twin = type(db.con)(db.con.sparkContext, db.con._jsparkSession)
        before, events = db.con.conf.getAll, []

        def read():
            with engine_for(twin).reading():
                events.append("second began")

        second = threading.Thread(target=read)
        with engine_for(db.con).reading():
            second.start()
            second.join(0.5)
            events.append("first ended")
        second.join()
        assert events == ["first ended", "second began"]
        assert db.con.conf.getAll == before

    def test_a_small_statement_is_one_job_and_its_rows_are_let_go(self, db):
        context, engine = db.con.sparkContext, engine_for(db.con)
        context.setJobGroup("small", "")
        with engine.reading():
            table = engine.materialize(numbers(0, 9))
            pairs = f"select a.id from {table} a join {table} b on a.id < b.id group by a.id"
            assert engine.count(engine.materialize(Step("pairs", pairs))) == 8
        assert len(context.statusTracker().getJobIdsForGroup("small")) == 2
        context.setLocalProperty("spark.jobGroup.id", None)
        for _ in range(8):  # Spark frees a checkpoint once nothing refers to it.
            gc.collect()
            db.con._jvm.System.gc()
            if not len(context._jsc.sc().getRDDStorageInfo()):
                return
            time.sleep(1.5)
        pytest.fail("the checkpoints are still there")

    @on("classic", "connect")
    def test_large_scratch_tables_are_files_that_go_with_the_call(self, db, monkeypatch):
        monkeypatch.setattr("imsc_sql.engines.spark.configuration.ONE_TASK_BYTES", 100)
        killed, running = (db.root / "scratch" / f"id={at}-a" for at in (1, int(time.time())))
        for folder in (killed, running):
            folder.mkdir(parents=True)
            (folder / "part").write_text("rows")
        engine = engine_for(db.con)
        with engine.reading():
            table = engine.materialize(numbers(0, 99))
            assert engine.execute(engine.select(table, ["sum(id)"])) == [(4851,)]
            assert list(db.root.glob("scratch/*/*/*.parquet"))
        assert db.leftovers() == [running]

    @on("connect")
    def test_a_remote_session_need_not_be_the_active_one(self, db):
        with contextlib.closing(spark_connect.Backend(db.server)) as other:
            engine = engine_for(other.con)
            with engine.reading():
                table = engine.materialize(numbers(0, 4))
                assert engine.execute(engine.select(table, ["sum(id)"])) == [(6,)]

    @on("classic", "connect")
    def test_types_are_spelled_as_stored_models_have_them(self, db):
        values = Step(
            "values",
            "select 1 as a, 1.5 as b, 'x' collate de_ci as c, array(now()) as d, x'00' as e, "
            "map(1Y, timestamp_ntz '2026-01-01') as f, struct(1L as `a b`, try_add(1, 1) as n) g",
        )
        fields = db.server.session.sql(values.sql)._jdf.schema().fields()
        ours = [column.type for column in engine_for(db.con).columns(values)]
        assert ours == [field.dataType().sql() for field in fields]

    # Sources

    @pytest.mark.exhaustive
    def test_a_watermark_outlives_a_change_of_time_zone(self, db):
        def sell(*hours):
            rows = ", ".join(
                f"({hour}, 'a', timestamp '2026-01-01 {hour}:00:00Z')" for hour in hours
            )
            db.con.sql(f"create or replace temp view sales as values {rows} as t (basket, item, t)")
            return imsc_sql.maintain(db.con, "sales", min_count=1, watermark="t", **COLUMNS)

        db.con.conf.set("spark.sql.session.timeZone", "Asia/Tokyo")
        sell(10)
        db.con.conf.set("spark.sql.session.timeZone", "America/Lima")
        assert sell(10, 11).added == 1

    @on("connect")
    @pytest.mark.exhaustive
    def test_pandas_frames(self, db):
        import pandas

        frame = pandas.DataFrame({"items": ["a", "a;b", "b;c"]})
        imsc_sql.maintain(db.con, "m", source=frame, separator=";", min_count=2, max_size=1)
        assert db.found("m") == counts("a:2 b:2")

    @pytest.mark.exhaustive
    def test_a_frame_of_another_session_as_in_a_stream(self, db):
        batch, engine = db.new_session().range(3).cache(), engine_for(db.con)
        with engine.reading():
            assert engine.count(engine.adopt(batch)) == 3
        assert batch.storageLevel.useMemory
        batch.unpersist(blocking=True)
        assert not db.con.sql("show tables in global_temp").collect()
        remote = spark_connect.Backend(db.server)
        with contextlib.closing(remote), pytest.raises(ImscError, match=r"frame\.sparkSession"):
            imsc_sql.maintain(remote.con, "m", source=batch, min_count=1)
        with pytest.raises(ImscError, match="has been stopped"):
            imsc_sql.models(remote.con)

    @on("classic", "connect")
    def test_only_plain_files_are_read_twice_and_they_are_listed_once(self, db, tmp_path):
        db.con.range(2).write.parquet(str(tmp_path / "files"))
        path = literal(str(tmp_path / "files"), "spark")
        db.con.sql(f"create temp view files using parquet options (path {path})")
        db.con.sql("create temp view sampled as select * from files where rand() < 0.5")
        engine = engine_for(db.con)
        with engine.reading():
            files = engine.find_table("files")
            assert (files.is_stable, engine.find_table("sampled").is_stable) == (True, False)
            part = max((tmp_path / "files").glob("*.parquet"), key=os.path.getsize)
            part.with_name("late.parquet").write_bytes(part.read_bytes())
            assert engine.count(files.sql) == 2

    @on("classic", "connect")
    def test_a_large_select_is_not_run_as_one_task(self, db):
        engine = engine_for(db.con)
        with engine.reading():
            for rows, is_parallel in [(10**9, True), (10, False)]:
                source = Step("source", f"select id % 2 as odd from range({rows})")
                engine.columns(source)
                engine.execute(Step("first", f"select * from {source} limit 1"))
                assert (db.con.conf.get("spark.sql.shuffle.partitions") != "1") == is_parallel

    @on("classic", "connect")
    def test_what_cannot_be_a_session_or_a_source(self, db):
        with pytest.raises(ImscError, match="must be a Spark session, not a DataFrame"):
            imsc_sql.models(db.con.range(1))
        for name in ("no such.table", "a.b.c.d", "it's `"):
            with pytest.raises(ImscError, match="There is no table"):
                imsc_sql.maintain(db.con, name, min_count=1)

    # Segments and versions

    def test_appends_leave_old_segments_alone_and_are_compacted(self, db, monkeypatch):
        monkeypatch.setattr("imsc_sql.engines.spark.segments.MOST_SEGMENTS", 4)
        store(db, 0, 50_000)
        (large,) = folders(db, "segments")
        for start in range(50_000, 50_010, 2):
            with writing(db) as engine:
                engine.append("numbers", numbers(start, start + 2))
        with writing(db) as engine:
            engine.delete("numbers", numbers(50_000, 50_002), ["id"])
        assert large in folders(db, "segments")
        assert len(folders(db, "segments")) <= 4
        assert ids(reader(db)) == [*range(50_000), *range(50_002, 50_010)]

    def test_single_rows_stay_in_the_manifest_until_there_are_many(self, db, monkeypatch):
        monkeypatch.setattr("imsc_sql.engines.spark.segments.MOST_INLINE_ROWS", 2)
        segments = []
        for number in range(4):
            with writing(db) as engine:
                write = engine.append if number else engine.replace
                write("numbers", Step("row", f"select {number} as id"))
            segments.append(len(folders(db, "segments")))
        assert segments == [0, 0, 1, 1]
        assert ids(reader(db)) == [0, 1, 2, 3]

    @on("classic", "mounted", "connect")
    def test_a_result_outlives_one_run_and_older_versions_go(self, db):
        db.con.conf.set("spark.sql.files.ignoreMissingFiles", "true")
        results = []
        for stop in (2, 3, 4):
            store(db, 0, stop)
            results.append(reader(db))
        assert ids(results[1]) == [0, 1, 2]
        with pytest.raises(Exception, match=r"PATH_NOT_FOUND|FILE_NOT_EXIST"):
            ids(results[0])
        assert (len(folders(db, "versions")), len(folders(db, "segments"))) == (2, 2)
        with writing(db) as engine:
            engine.drop("numbers")
        assert not list(db.root.glob("*/[!._]*"))

    def test_both_kinds_of_session_share_a_model(self, db):
        with contextlib.closing(spark_connect.Backend(db.server)) as remote:
            store(db, 0, 2)
            for start, each in [(2, remote), (4, db)]:
                with writing(each) as engine:
                    engine.append("numbers", numbers(start, start + 2))
            assert ids(reader(remote)) == ids(reader(db)) == [*range(6)]

    @on("classic", "mounted")
    def test_format_1_opens_past_a_half_renamed_version_and_is_removed_in_time(self, db):
        import pyarrow.parquet

        store(db, 0, 1)
        (model,) = db.root.iterdir()
        db.close()
        segment = model / "segments" / "7-0123456789abcdef"
        segment.mkdir(parents=True)
        pyarrow.parquet.write_table(pyarrow.table({"id": [1, 2]}), segment / "part-0.parquet")
        table = {
            "columns": [{"name": "id", "type": "BIGINT"}],
            "segments": [{"name": segment.name, "bytes": 500}],
            "inline": [["3"]],
        }
        for number in ("7", "8", "9/9-0123456789abcdef"):
            (model / "versions" / number).mkdir(parents=True)
        manifest = {"format": 1, "number": 7, "token": "ab", "tables": {"numbers": table}}
        (model / "versions" / "7" / "manifest.json").write_text(json.dumps(manifest))
        (model / "versions" / "9" / "9-0123456789abcdef" / "manifest.json").write_text("{}")

        with writing(db) as engine:
            engine.append("numbers", numbers(4, 6))
        assert ids(reader(db)) == [1, 2, 3, 4, 5]
        for stop in (2, 3):
            store(db, 0, stop)
        assert ids(reader(db)) == [0, 1, 2]
        assert not list(model.glob("*/[789]/[!._]*"))
        assert not list(segment.glob("*.parquet"))

    @on("classic", "mounted")
    def test_a_run_cut_off_in_its_commit_loses_nothing_and_blocks_nothing(self, db, monkeypatch):
        def interrupt(_):
            raise KeyboardInterrupt

        store(db, 0, 2)
        stored = folders(db, "segments")
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr("imsc_sql.engines.spark.versions.NextVersion.is_overtaken", interrupt)
            store(db, 0, 9)
        assert folders(db, "segments") > stored
        assert ids(reader(db)) == [0, 1]
        with writing(db):
            pass
        assert (folders(db, "segments"), len(folders(db, "versions"))) == (stored, 2)

    @on("classic", "mounted")
    def test_of_two_processes_the_later_stores_nothing(self, db):
        with pytest.raises(ImscError, match="Another run"), writing(db) as slow:
            slow.replace("numbers", numbers(0, 9))
            store(db, 0, 2)  # A thread's own lock lets it in, like another process.
        assert ids(reader(db)) == [0, 1]

    def test_two_threads_take_turns(self, db):
        def append(start):
            with writing(spark.Backend(db.server)) as engine:
                engine.append("numbers", numbers(start, start + 1))

        store(db, 0, 1)
        threads = [threading.Thread(target=append, args=[start]) for start in (1, 2)]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        assert ids(reader(db)) == [0, 1, 2]

    @on("classic", "connect")
    def test_a_newer_or_damaged_manifest_is_refused(self, db):
        manifest = db.root / "model" / "versions" / "1" / "manifest.json"
        manifest.parent.mkdir(parents=True)
        for text, message in [('{"format": 3}', "Upgrade"), ('{"for', "damaged"), ("", "damaged")]:
            manifest.write_text(text)
            with pytest.raises(ImscError, match=message):
                imsc_sql.models(db.con)

    @on("classic", "connect")
    def test_a_folder_that_cannot_be_written(self, db):
        db.root.mkdir()
        (db.root / "file").write_text("")
        db.con.conf.set("spark.imsc.dir", str(db.root / "file" / "models"))
        with pytest.raises(ImscError, match=r"Spark failed.*test\]/file"):
            store(db, 0, 1)


@pytest.mark.spark
@pytest.mark.exhaustive
def test_on_executors_that_come_and_go_with_baskets_in_many_partitions(tmp_path, monkeypatch):
    chance = random.Random(1)
    baskets = [chance.sample("abcdef", chance.randint(1, 4)) for _ in range(1500)]
    baskets += [["e", "f", "g"]] * 60 + [["a", "b", "c"]] * 120
    settings = {
        "spark.plugins": "",
        "spark.dynamicAllocation.enabled": "true",
        "spark.dynamicAllocation.maxExecutors": "1",
        "spark.dynamicAllocation.minExecutors": "1",
        "spark.sql.adaptive.coalescePartitions.enabled": "false",
    }
    with spark.running(tmp_path, "local-cluster[1,1,1024]", settings) as server:
        # So that even these few rows take the way of a large table.
        monkeypatch.setattr("imsc_sql.engines.spark.configuration.ONE_TASK_BYTES", 2**13)
        db, context = spark.Backend(server), server.session.sparkContext
        db.put("sales", lines(baskets[:1500]))
        imsc_sql.maintain(db.con, "sales", min_support=0.08, max_size=3, **COLUMNS)
        killed = []

        def lose_the_executor(_):
            if not killed and len(list(db.root.glob("scratch/*/*"))) > 2:
                killed.append(context._jsc.sc().killAndReplaceExecutor("0"))

        db.put("sales", lines(baskets[20:], first_key=21))
        with on_statement(lose_the_executor):
            run = imsc_sql.maintain(db.con, "sales")
        assert killed == [True]
        assert db.found("sales") == oracle.frequent(baskets[20:], 0.08, max_size=3)
        assert (run.scenario, run.added, run.removed) == ("IMSC1", 180, 20)
        files = [list(segment.glob("*.parquet")) for segment in db.root.glob("*/segments/*")]
        assert max(map(len, files)) > 1
        assert not db.leftovers()
    with pytest.raises(ImscError, match="has been stopped"):
        imsc_sql.maintain(db.con, "sales")
