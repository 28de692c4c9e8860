"""Files from one run to the next: what is followed, and what is never taken twice."""

import gzip
import hashlib
from pathlib import Path

import pytest

from imsc_sql import ImscError, ImscWarning, maintain
from imsc_sql.engines.duckdb import DuckDBEngine
from imsc_sql.settings import Settings
from imsc_sql.sources import open_lines
from tests.files.samples import write
from tests.support import counts, found


def test_a_glob_grows_and_is_followed_from_any_folder(con, monkeypatch):
    write("1.csv", "basket,item,n\n1,a,9\n1,b,9\n")
    maintain(con, "m", source="*.csv", watermark="n", min_count=1)
    write("2.csv", "N;Item;Shop;Basket\n10;a;x;2\n")
    write("3.csv", "basket,item,n\n")
    folder = Path.cwd()
    monkeypatch.chdir("..")
    assert maintain(con, "m").added == 1
    assert found(con, "m") == counts("a:2 b:1 ab:1")
    write(folder / "4.csv", "basket,sku,n\n3,a,11\n")
    with pytest.raises(ImscError, match=r"no column 'item' in the file .*4\.csv"):
        maintain(con, "m")


def test_baskets_without_keys_keep_their_places(con):
    write("b.dat", "1 2\n1\n")
    maintain(con, "m", source="*.dat", min_count=1)
    write("b.dat", "1 2\n1\n2\n")
    write("a.dat", "3\n")
    run = maintain(con, "m")
    assert (run.added, run.removed, found(con, "m")) == (2, 0, counts("1:2 2:2 3:1 12:1"))


def test_a_copy_among_the_files_of_a_source_is_pointed_out(con, recwarn):
    write("a.dat", "1 2\n")
    write("b.dat", "1 3\n")
    maintain(con, "m", source="*.dat", min_count=1)
    assert not recwarn
    write("c.dat", "1 2\n")
    with pytest.warns(ImscWarning, match=r"'a.dat' and 'c.dat' have the same contents"):
        assert maintain(con, "m").baskets == 3


def test_a_file_without_keys_is_not_taken_twice(con):
    maintain(con, "m", increment=write("1.csv", "a,b\n1,1\n"), min_count=1)
    write("2.csv", "a,c\n1,0\n")
    for added in (1, 0):
        with pytest.warns(ImscWarning, match="Passed over '1.csv'"):
            assert maintain(con, "m", increment="*.csv").added == added
    assert maintain(con, "m", increment=write("quiet.csv", "a,b\n")).added == 0
    assert found(con, "m") == counts("a:2 b:1 ab:1")


@pytest.mark.parametrize("first", ["source", "increment"])
@pytest.mark.parametrize(
    ("name", "old", "more", "save"),
    [
        ("a.csv", "a,b\na\n", "b\n", str.encode),
        ("a.csv", "a,b\r\na", "\r\nb", lambda text: text.encode("utf-16")),
        ("a.csv.gz", "a,b\n1,1\n1,0\n", "0,1\n", lambda text: gzip.compress(text.encode())),
        ("a.jsonl", '["a", "b"]\n["a"]\n', '["b"]\n', str.encode),
    ],
    ids=["lines", "unfinished line", "packed one-hot", "json"],
)
def test_a_grown_file_without_keys_is_no_increment(con, first, name, old, more, save):
    maintain(con, "m", min_count=1, **{first: write(name, save(old))})
    with pytest.raises(ImscError, match=r"has grown .* Pass it as `source`"):
        maintain(con, "m", increment=write(name, save(old + more)))
    maintain(con, "m", source=name)
    assert found(con, "m") == counts("a:2 b:2 ab:1")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [("2.csv", "a,b\na\nb\n", "starts with the whole"), ("1.csv", "b\na,b\na\n", "that path")],
)
def test_an_increment_that_may_repeat_baskets_warns(con, name, text, message):
    maintain(con, "m", increment=write("1.csv", "a,b\na\n"), min_count=1)
    with pytest.warns(ImscWarning, match=f"{message}.*count twice.*`source`"):
        assert maintain(con, "m", increment=write(name, text)).added == 3


@pytest.mark.filterwarnings("error::imsc_sql.ImscWarning")
def test_a_file_that_was_only_a_header_may_grow(con):
    maintain(con, "m", increment=write("1.csv", "a,b\n1,1\n"), min_count=1)
    maintain(con, "m", increment=write("2.csv", "a,b\n"))
    assert maintain(con, "m", increment=write("2.csv", "a,b\n0,1\n")).added == 1


def test_a_file_is_known_by_a_bare_digest_of_its_bytes(con):
    packed = gzip.compress(b"a,b\na\n")
    taken = [hashlib.sha256(packed).hexdigest()[:32]]
    engine = DuckDBEngine(con)
    with engine.reading(), pytest.warns(ImscWarning, match="Passed over 'a.gz'"):
        assert engine.count(open_lines(engine, write("a.gz", packed), Settings(), taken).table) == 0


def test_options_for_one_file_do_not_wreck_the_next(con):
    first = write("1.csv", "note\n1:a\n".encode("utf-16-le"))
    options = {"delimiter": ":", "skip_rows": 1, "header": False, "encoding": "utf-16-le"}
    maintain(con, "m", source=first, min_count=1, **options)
    con.execute("copy (select '2' as order_id, 'a' as product) to '2.parquet'")
    maintain(con, "m", increment=Path("2.parquet"))
    maintain(con, "m", increment=write("3.csv", "a,b\nb\n"), skip_rows=None)
    assert found(con, "m") == counts("a:3 b:2 ab:1")


def test_a_followed_file_is_read_as_it_first_was(con):
    maintain(con, "m", source=write("a.txt", "a, b\nc\n"), delimiter=";", min_count=1)
    assert maintain(con, "m").scenario == maintain(con, "m", source="a.txt").scenario == "unchanged"


def test_an_empty_increment_needs_no_columns(con):
    source = "select 1 as basket, 'a' as item, 5 as day"
    maintain(con, "m", source=source, event_time="day", min_count=1)
    for nothing in ([], write("a.csv", "")):
        assert maintain(con, "m", increment=nothing).baskets == 1
