"""What is particular to Spark. tests/conformance/ has what all engines share."""

import contextlib
import json
import random
import threading

import pytest

import imsc_sql
from imsc_sql import ImscError
from imsc_sql.engines import engine_for
from imsc_sql.templates import Step
from tests import oracle
from tests.conformance.backends import lines
from tests.conformance.backends.spark import Backend, running
from tests.pages import run_page
from tests.support import ROOT, counts, on_statement

pytestmark = pytest.mark.spark

COLUMNS = {"basket": "basket", "item": "item"}


@pytest.fixture(scope="class")
def server(tmp_path_factory):
    with Backend.serving(tmp_path_factory.mktemp("spark")) as serving:
        yield serving


@pytest.fixture
def db(server):
    with contextlib.closing(Backend(server)) as backend:
        yield backend


def numbers(start, stop):
    return Step("numbers", f"select id from range({start}, {stop})")


@contextlib.contextmanager
def writing(db):
    engine = engine_for(db.con)
    with engine.writing("model"):
        yield engine


def reader(db):
    engine = engine_for(db.con)
    return engine.result(engine.select(engine.stored("numbers")))


def ids(frame):
    return sorted(number for (number,) in frame.collect())


def folders(db, kind):
    return {path.name for path in db.root.glob(f"*/{kind}/*")}


class TestLocal:
    def test_the_manual(self, server, tmp_path):
        names = {}
        run_page(ROOT / "docs" / "spark.md", tmp_path, {"python": lambda code: exec(code, names)})
        saved = names["spark"].table("sales_itemsets").collect()
        assert {tuple(row.items): row["count"] for row in saved} == oracle.frequent(
            [["bread", "butter"]] * 3 + [["tea"], ["tea", "bread"]], 0.4
        )

    def test_the_users_session_is_left_alone_and_its_settings_do_no_harm(self, db):
        settings = {
            "spark.sql.ansi.enabled": "false",
            "spark.sql.caseSensitive": "true",
            "spark.sql.parser.escapedStringLiterals": "true",
            "spark.sql.shuffle.partitions": "7",
        }
        for key, value in settings.items():
            db.con.conf.set(key, value)
        before = db.con.conf.getAll
        baskets = [["a\\b", "it's", "${java.version}"]] * 2
        sales = db.frame(lines(baskets)).cache()
        imsc_sql.maintain(db.con, "m", source=sales, min_count=2, exclude=["it's"], **COLUMNS)
        found = imsc_sql.itemsets(db.con, "m", contains=["${java.version}", "a\\b"])
        assert (found.sparkSession, found.count()) == (db.con, 1)
        assert db.con.conf.getAll == before
        assert sales.storageLevel.useMemory
        sales.unpersist(blocking=True)
        assert not db.leftovers()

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

    def test_lists_and_pandas_frames(self, db):
        import pandas

        imsc_sql.maintain(db.con, "m", source=[["a"], ["a"], [], ["b"]], min_count=2)
        frame = pandas.DataFrame({"items": ["b;c"]})
        assert imsc_sql.maintain(db.con, "m", increment=frame, separator=";").baskets == 5
        assert db.found("m") == counts("a:2 b:2")

    def test_what_cannot_be_a_session_or_a_source(self, db):
        remote = type("SparkSession", (), {"__module__": "pyspark.sql.connect.session"})()
        with pytest.raises(ImscError, match="Spark Connect is not supported"):
            imsc_sql.models(remote)
        with pytest.raises(ImscError, match="must be a Spark session, not a DataFrame"):
            imsc_sql.models(db.con.range(1))
        for name in ("no such.table", "a.b.c.d", "it's `"):
            with pytest.raises(ImscError, match="There is no table"):
                imsc_sql.maintain(db.con, name, min_count=1)
        with pytest.raises(ImscError, match=r"Spark failed.*`sku`"):
            imsc_sql.maintain(db.con, "m", source="select sku from range(1)", min_count=1)

    def test_appends_leave_old_segments_alone_and_are_compacted(self, db):
        with writing(db) as engine:
            engine.replace("numbers", numbers(0, 50_000))
        (large,) = folders(db, "segments")
        for start in range(50_000, 50_010):
            with writing(db) as engine:
                engine.append("numbers", numbers(start, start + 1))
        with writing(db) as engine:
            engine.delete("numbers", numbers(50_000, 50_002), ["id"])
        assert large in folders(db, "segments")
        assert len(folders(db, "segments")) < 8
        assert ids(reader(db)) == [*range(50_000), *range(50_002, 50_010)]

    def test_single_rows_stay_in_the_manifest_until_there_are_many(self, db, monkeypatch):
        monkeypatch.setattr("imsc_sql.engines.spark.drafts.MOST_INLINE_ROWS", 2)
        segments = []
        for number in range(4):
            with writing(db) as engine:
                write = engine.append if number else engine.replace
                write("numbers", Step("row", f"select {number} as id"))
            segments.append(len(folders(db, "segments")))
        assert segments == [0, 0, 1, 1]
        assert ids(reader(db)) == [0, 1, 2, 3]

    def test_a_result_outlives_one_run_and_older_versions_go(self, db):
        results = []
        for stop in (1, 2, 3):
            with writing(db) as engine:
                engine.replace("numbers", numbers(0, stop))
            results.append(reader(db))
        assert ids(results[1]) == [0, 1]
        assert (folders(db, "versions"), len(folders(db, "segments"))) == ({"2", "3"}, 2)
        with writing(db) as engine:
            engine.drop("numbers")
        assert not list(db.root.iterdir())

    def test_a_run_cut_off_before_its_switch_loses_nothing_and_is_swept_up(self, db):
        def interrupt(record):
            if record.step.startswith("write"):
                raise KeyboardInterrupt

        with writing(db) as engine:
            engine.replace("numbers", numbers(0, 2))
        stored = folders(db, "segments")
        with pytest.raises(KeyboardInterrupt), on_statement(interrupt), writing(db) as engine:
            engine.replace("numbers", numbers(0, 9))
        assert folders(db, "segments") > stored
        assert ids(reader(db)) == [0, 1]
        with writing(db):
            pass
        assert folders(db, "segments") == stored

    @pytest.mark.parametrize("is_neck_and_neck", [False, True])
    def test_of_two_processes_the_later_stores_nothing(self, db, monkeypatch, is_neck_and_neck):
        if is_neck_and_neck:  # Both have looked for a rival before either renames.
            monkeypatch.setattr("imsc_sql.engines.spark.warehouse.Shelf.is_outdated", lambda _: 0)
        with pytest.raises(ImscError, match="Another run"), writing(db) as slow:
            slow.replace("numbers", numbers(0, 9))
            with writing(db) as quick:  # A thread's own lock lets it in, like another process.
                quick.replace("numbers", numbers(0, 2))
        assert ids(reader(db)) == [0, 1]

    def test_two_threads_take_turns(self, db):
        def append(start):
            with writing(db) as engine:
                engine.append("numbers", numbers(start, start + 1))

        with writing(db) as engine:
            engine.replace("numbers", numbers(0, 1))
        threads = [threading.Thread(target=append, args=[start]) for start in (1, 2)]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        assert ids(reader(db)) == [0, 1, 2]

    def test_a_newer_or_damaged_manifest_is_refused(self, db):
        manifest = db.root / "model" / "versions" / "1" / "manifest.json"
        manifest.parent.mkdir(parents=True)
        for text, message in [(json.dumps({"format": 2}), "Upgrade"), ('{"for', "damaged")]:
            manifest.write_text(text)
            with pytest.raises(ImscError, match=message):
                imsc_sql.models(db.con)


def test_on_two_executors_with_baskets_in_many_partitions(tmp_path, monkeypatch):
    chance = random.Random(1)
    baskets = [chance.sample("abcdef", chance.randint(1, 4)) for _ in range(1500)]
    baskets += [["e", "f", "g"]] * 60 + [["a", "b", "c"]] * 120
    with running(tmp_path, "local-cluster[2,1,1024]") as session:
        # So that even these few rows take the way of a large table.
        monkeypatch.setattr("imsc_sql.engines.spark.workspace.ONE_TASK_BYTES", 2**13)
        db = Backend((session, tmp_path))
        db.con.conf.set("spark.sql.adaptive.coalescePartitions.enabled", "false")
        for held in (baskets[:1500], baskets[20:]):
            db.put("sales", lines(held, first_key=1 if len(held) == 1500 else 21))
            run = imsc_sql.maintain(db.con, "sales", min_support=0.08, reserve=0, **COLUMNS)
            assert db.found("sales") == oracle.frequent(held, 0.08)
        assert (run.scenario, run.added, run.removed) == ("IMSC1", 180, 20)
        assert run.history_candidates
        assert len(session.sparkContext.statusTracker()._jtracker.getExecutorInfos()) == 3
        files = [list(segment.glob("*.parquet")) for segment in db.root.glob("*/segments/*")]
        assert max(map(len, files)) > 1
