"""Folders, globs and URLs: which files are data, and what their paths add."""

import gzip
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import duckdb
import pytest

from imsc_sql import ImscError, ImscWarning, maintain, verify
from tests.support import counts, fill, found

pytestmark = pytest.mark.slow

LINES = "order_id,product\n1,a\n1,b\n2,a\n"
DEAD = "order_id,product\n9,z\n"


def save(name, text=""):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(gzip.compress(text.encode()) if name.endswith(".gz") else text.encode())


@pytest.fixture
def con():
    """It never downloads an extension."""
    with duckdb.connect(config={"autoinstall_known_extensions": False}) as con:
        yield con


@pytest.fixture(params=["path", "url"])
def root(request, tmp_path):
    """DuckDB lists and fetches a file:// URL by the same functions as one in a store."""
    return f"file://{tmp_path}" if request.param == "url" else str(tmp_path)


@pytest.mark.filterwarnings("error::imsc_sql.ImscWarning")
@pytest.mark.parametrize("pattern", ["", "**/*.csv"])
def test_what_spark_and_hive_skip_is_not_data(con, root, pattern):
    save("_lake/_day=1/part-0.csv", LINES)
    for name in [
        "_temporary/0/_day=1/part-1.csv",
        "_day=1/_temporary/part-1.csv",
        ".hive-staging/_day=1/part-1.csv",
        *(f"_day=1/{name}" for name in ["_SUCCESS", "_started_7", ".0.crc", "1.csv._COPYING_"]),
    ]:
        save(f"_lake/{name}", DEAD)
    maintain(con, "m", source=f"{root}/_lake/{pattern}", min_count=1)
    assert found(con, "m") == counts("a:2 b:1 ab:1")


def test_a_skipped_file_that_may_be_data_is_named_and_can_be_asked_for(con):
    save("in/new.csv", LINES)
    save("in/_old.csv", DEAD)
    with pytest.warns(ImscWarning, match="Passed over '_old.csv'"):
        assert maintain(con, "m", source="in/", min_count=1).baskets == 2
    for source in ["in/_*.csv", "in/_old.csv"]:
        maintain(con, "m", source=source)
        assert found(con, "m") == counts("z:1")


@pytest.mark.parametrize(
    ("sign", "folder", "advice"),
    [
        ("_delta_log/0.json", "day=1", r"Delta table.* from delta_scan\('[^']*/t'\)"),
        ("metadata/v1.metadata.json", "data/day=1", r"Iceberg .* iceberg_scan\('[^']*/t'\)"),
        (".hoodie/hoodie.properties", "day=1", "Hudi table.*Spark"),
    ],
    ids=["delta", "iceberg", "hudi"],
)
def test_a_table_with_a_log_is_refused(con, root, sign, folder, advice):
    save(f"t/{sign}", "{}")
    save(f"t/{folder}/0.csv", LINES)
    for source in ["t/", "t/**/*.csv", f"t/{folder}/", "**/*.csv"]:
        with pytest.raises(ImscError, match=advice):
            maintain(con, "m", source=f"{root}/{source}", min_count=1)
    assert maintain(con, "m", source=f"{root}/t/{folder}/0.csv", min_count=1).baskets == 2


@pytest.mark.parametrize("form", ["csv", "csv, compression gzip", "parquet"])
def test_partition_columns_are_kept(con, root, form):
    con.execute(
        "copy (from (values ('x/y z', 1, 'a'), ('x/y z', 1, 'b'), ('w', 1, 'a'), (null, 1, 'c')) "
        f"t(store, n, product)) to 'lake' (format {form}, partition_by store)"
    )
    maintain(con, "m", source=f"{root}/lake/", basket=["store", "n"], item="product", min_count=1)
    assert found(con, "m") == counts("a:2 b:1 ab:1")
    assert verify(con, "m")
    maintain(con, "stores", source=f"{root}/lake/", basket="n", item="store", min_count=1)
    assert set().union(*found(con, "stores")) == {"w", "x/y z"}


@pytest.mark.parametrize(
    ("name", "text", "columns"),
    [
        ("0.csv", "order_id,product\n{0},{0}\n", {}),
        ("0.csv", "{0},{0}\n", {"basket": "column1", "item": "column2", "header": False}),
        ("0.jsonl.gz", '{{"order_id": "{0}", "product": "{0}"}}\n', {}),
    ],
    ids=["header", "no header", "packed json"],
)
def test_a_partition_column_can_be_the_time(con, name, text, columns):
    save(f"lake/day=2026-01-01/{name}", text.format("a"))
    save(f"lake/day=2026-01-09/{name}", text.format("b"))
    maintain(con, "m", source="lake/", event_time="day", keep_last="7 days", min_count=1, **columns)
    assert found(con, "m") == counts("b:1")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("day=1/0.csv", "a,b\n1,1\n1,0\n"),
        ("session=1/0.csv", LINES),
        ("day=1/0.csv", "who,what\n1,a\n1,b\n2,a\n"),
    ],
    ids=["one-hot", "a second key", "two columns"],
)
def test_a_partition_column_does_not_spoil_a_guess(con, name, text):
    save(f"lake/{name}", text)
    maintain(con, "m", source="lake/", min_count=1)
    assert found(con, "m") == counts("a:2 b:1 ab:1")


def test_a_partition_column_may_be_the_guessed_key(con):
    fill(con, "t", "ab a")
    con.execute("copy t to 'lake' (format csv, partition_by basket)")
    maintain(con, "m", source="lake/", min_count=1)
    assert found(con, "m") == counts("a:2 b:1 ab:1")


def test_a_url_is_followed_and_not_taken_twice(con, tmp_path):
    save("in/1.csv", LINES)
    maintain(con, "m", source=f"file://{tmp_path}/in/", min_count=1)
    save("in/2.csv", DEAD)
    assert maintain(con, "m").added == 1

    con.execute("copy (select ['a', 'b'] as items) to 'keyless.parquet'")
    url = f"file://{tmp_path}/keyless.parquet"
    assert [maintain(con, "k", increment=url, min_count=1).added for _ in "12"] == [1, 0]
    with pytest.raises(ImscError, match=r"'file://.*/none\.csv'"):
        maintain(con, "m", source=f"file://{tmp_path}/none.csv")


@pytest.fixture
def site(tmp_path):
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_a_url_that_duckdb_cannot_reach_says_what_it_needs(con, site):
    con.execute("set autoload_known_extensions = false")
    for name in ["a.csv", "a.parquet"]:
        with pytest.raises(ImscError, match=r"Cannot read 'http://.* extension .*httpfs"):
            maintain(con, "m", source=f"{site}/{name}", min_count=1)


def test_a_file_on_the_web_is_read_as_a_local_one(con, site):
    try:
        con.load_extension("httpfs")
    except duckdb.Error:
        pytest.skip("httpfs is not installed")
    save("a.csv.gz", LINES)
    con.execute("copy (from 'a.csv.gz') to 'a.parquet'")
    for name in ["a.csv.gz", "a.parquet", "a.csv.gz?token=1", "a.parquet?token=1"]:
        maintain(con, name, source=f"{site}/{name}", min_count=1)
        assert found(con, name) == counts("a:2 b:1 ab:1")
    with pytest.raises(ImscError, match=r"none\.csv"):
        maintain(con, "m", source=f"{site}/none.csv", min_count=1)
