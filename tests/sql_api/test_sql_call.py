"""maintain() called from SQL."""

import dataclasses
import gc
import inspect
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

import imsc_sql
from imsc_sql import ImscError
from tests.pages import environment
from tests.support import counts, fill, found, traced

pytestmark = pytest.mark.slow

FIRST = "call maintain('sales', basket => 'basket', item => 'item', min_count => 2)"


@pytest.fixture
def shop(con):
    fill(con, "sales", "ab ab ac c")
    return imsc_sql.load(con)


@pytest.fixture(scope="module")
def mined_database():
    with imsc_sql.connect() as con:
        fill(con, "sales", "ab ab ac c")
        fill(con, "sevens", "a " * 7 + "b " * 18)
        con.execute("create view shown as select basket, item from sales")
        for name in ("sales", "shown", "sevens"):
            run(con, FIRST.replace("sales", name))
        yield con


@pytest.fixture
def mined(mined_database):
    """A session of its own on models that tests share, as a first mine is the costly part."""
    with imsc_sql.load(mined_database.cursor()) as cursor:
        yield cursor


def run(con, statement, *parameters):
    result = con.execute(statement, parameters)
    columns = [column[0] for column in result.description]
    (row,) = result.fetchall()
    return dict(zip(columns, row, strict=True))


def last_run(con, name="sales"):
    return run(con, f"select run from imsc.models() where model = '{name}'")["run"]


def test_a_call_gives_the_run_as_one_row(shop):
    first = run(shop, FIRST)
    assert list(first) == [field.name for field in dataclasses.fields(imsc_sql.Run)]
    assert (first["scenario"], first["baskets"], first["cpt"]) == ("mine", 4, None)
    fill(shop, "sales", "ac", first_key=5)
    second = run(shop, "from maintain(?, min_support => ?)", "sales", 0.4)
    assert (second["run"], second["added"], second["min_support"]) == (2, 1, 0.4)
    assert found(shop, "sales") == counts("a:4 b:2 c:3 ab:2 ac:2")


def test_every_argument_of_the_python_call_is_offered(shop):
    ((offered,),) = shop.execute(
        "select parameters from duckdb_functions() where function_name = 'maintain'"
    ).fetchall()
    assert offered == list(inspect.signature(imsc_sql.maintain).parameters)[1:]


@pytest.mark.parametrize(
    ("support", "min_count"),
    [("0.28", 7), ("'28%'", 7), ("0.28::double", 7), ("0.28000000000000000000001", 8), ("1", 25)],
)
def test_thresholds_are_exact(mined, support, min_count):
    assert (
        run(mined, f"call maintain('sevens', min_support => {support})")["min_count"] == min_count
    )


def test_a_setting_is_remembered_until_null_switches_it_off(shop):
    run(shop, FIRST[:-1] + ", max_size => 1, exclude => ['c', 'it''s'])")
    run(shop, "call maintain('sales')")
    assert found(shop, "sales") == counts("a:3 b:2")
    run(shop, "call maintain('sales', max_size => null, exclude => null)")
    assert found(shop, "sales") == counts("a:3 b:2 c:2 ab:2")


def test_a_list_names_a_composite_basket(shop):
    shop.execute("create table tills as from sales, range(2) as tills (till)")
    call = "call maintain('tills', basket => ['till', 'basket'], item => 'item', min_count => 4)"
    assert run(shop, call)["baskets"] == 8


@pytest.mark.parametrize(
    ("statement", "runs"),
    [
        ("select count(*) from maintain('sales')", 1),
        ("from maintain('sales') where run > 0 and scenario <> 'x'", 1),
        ("from maintain('sales') where run < 0", 1),
        ("from sales join maintain('sales') on basket < baskets", 1),
        ("from range(5000), maintain('sales')", 1),
        ("create temporary table log as from maintain('sales')", 1),
        ("explain from maintain('sales')", 0),
        ("describe from maintain('sales')", 0),
    ],
)
def test_a_statement_makes_one_run(mined, statement, runs):
    before = last_run(mined)
    mined.execute(statement).fetchall()
    assert last_run(mined) == before + runs


@pytest.mark.parametrize("method", ["execute", "sql"])
def test_call_runs_once_whether_or_not_it_is_fetched(mined, method):
    before = last_run(mined)
    getattr(mined, method)(FIRST)
    getattr(mined, method)(FIRST).fetchall()
    assert last_run(mined) == before + 2


def test_a_relation_runs_when_it_is_fetched(shop):
    run(shop, FIRST)
    relation = shop.sql("from maintain('sales')").select("added")
    fill(shop, "sales", "ac", first_key=5)
    assert relation.fetchall() == [(1,)]
    assert last_run(shop) == 2


@pytest.mark.parametrize("prefix", ["call", "select count(*) from"])
def test_an_error_is_the_message_alone(shop, prefix):
    with pytest.raises(duckdb.Error, match=r"^Invalid Input Error: min_support must be above 0"):
        run(shop, f"{prefix} maintain('sales', min_support => 2)")


@pytest.mark.parametrize(
    "change",
    [
        "insert into sales values (5, 'a')",
        "delete from sales where basket = 1",
        "update sales set item = 'z' where basket = 4",
        "update sales set basket = 5 - basket where item = 'c' and basket = 3 or item = 'b'",
        "create or replace table sales as select 1 as basket, 'a' as item",
        "create temporary table sales as from sales limit 3",
        "create temporary view sales as select 1 as basket, 'a' as item",
    ],
)
@pytest.mark.parametrize("source", ["sales", "shown"])
def test_rows_that_only_the_caller_sees_are_refused(mined, source, change):
    before = last_run(mined, source)
    mined.execute("begin")
    mined.execute(change)
    with pytest.raises(duckdb.Error, match="COMMIT first"):
        run(mined, f"call maintain('{source}')")
    mined.execute("rollback")
    assert last_run(mined, source) == before


@pytest.mark.parametrize("argument", ["source", "increment"])
def test_a_temporary_table_is_explained(shop, argument):
    shop.execute("create temporary table today as from sales")
    with pytest.raises(duckdb.Error, match="no temporary table"):
        run(shop, f"call maintain('sales', {argument} => 'today', min_count => 2)")


@pytest.mark.parametrize(
    "session",
    [
        "create temporary table sales as from sales limit 3",
        "create temporary macro wanted(basket) as basket < 3",
        "set variable highest = 2",
    ],
)
def test_a_remembered_select_that_the_session_changes_is_refused(shop, session):
    shop.execute("create macro wanted(basket) as true")
    select = "from sales where wanted(basket) and basket <= coalesce(getvariable('highest'), 9);"
    assert run(shop, FIRST[:-1] + ", source => ?)", select)["baskets"] == 4
    shop.execute(session)
    with pytest.raises(duckdb.Error, match="no temporary table, view, macro or variable"):
        run(shop, "call maintain('sales')")


def test_a_source_that_writes_is_never_run(mined):
    with pytest.raises(duckdb.Error, match="one SELECT"):
        run(mined, FIRST[:-1] + ", source => ?)", "select 1); drop table sales; select (1")
    assert run(mined, FIRST)["baskets"] == 4


def test_files_and_lists_are_sources(shop, tmp_path):
    (tmp_path / "till.csv").write_text("basket,item\n1,a\n1,b\n2,a\n")
    for name, source in (("file", str(tmp_path / "*.csv")), ("lists", [["a", "b"], ["a"]])):
        run(shop, "call maintain(?, source => ?, min_count => 1)", name, source)
        assert found(shop, name) == counts("a:2 b:1 ab:1")


def test_a_model_that_the_caller_has_changed_but_not_committed_is_refused(mined):
    mined.execute("begin")
    imsc_sql.maintain(mined, "sales", min_count=1)
    with pytest.raises(duckdb.Error, match="Another transaction is changing this model"):
        run(mined, "call maintain('sales')")


def test_with_a_watermark_only_new_rows_are_compared(shop):
    run(shop, FIRST[:-1] + ", watermark => 'basket')")
    with traced() as statements:
        run(
            shop, "call maintain('sales', source => 'sales', watermark => 'basket', min_count => 3)"
        )
    (probe,) = [record.sql for record in statements if record.step == "sql_api/probe"]
    assert """"basket" >= cast('4' as""" in probe
    shop.execute("begin")
    fill(shop, "sales", "ac", first_key=5)
    with pytest.raises(duckdb.Error, match="COMMIT first"):
        run(shop, "call maintain('sales')")


@pytest.mark.parametrize("place", ["other", "main_shop.north"])
def test_the_run_follows_use(shop, place):
    shop.execute("attach ':memory:' as other; attach ':memory:' as main_shop")
    shop.execute(f"create schema main_shop.north; use {place}")
    fill(shop, "sales", "xy xy")
    run(shop, FIRST)
    assert found(shop, "sales") == counts("x:2 y:2 xy:2")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no hook for signals")
def test_ctrl_c_stops_the_run_on_whichever_thread(tmp_path):
    script = """if True:
        import os, signal, threading, time, imsc_sql
        from imsc_sql.templates import Step
        from imsc_sql.sql_api import macro

        def endless(engine, name):
            threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT]).start()
            engine.execute(Step("endless", "select sum(hash(i)) from range(1::bigint << 50) r(i)"))

        signal.signal(signal.SIGINT, signal.default_int_handler)
        macro.maintain = endless
        con = imsc_sql.connect()
        con.execute("create table sales as from range(300000)")
        for _ in range(8):
            try:
                try:
                    con.execute("call maintain('sales')").fetchall()
                finally:
                    time.sleep(0.01)  # A signal that is still pending arrives here.
            except BaseException as error:
                print(repr(error))
            con.execute("select 1").fetchall()
    """
    done = subprocess.run(
        [sys.executable, "-c", script],
        env=environment(),
        capture_output=True,
        text=True,
        timeout=60,
    )
    errors = done.stdout.lower().splitlines()
    assert len(errors) == 8 and all("interrupt" in error for error in errors), done


def test_load_stores_nothing_and_works_read_only(tmp_path):
    path = tmp_path / "shop.duckdb"
    with duckdb.connect(path) as con:
        fill(con, "sales", "ab ab")
    before = path.read_bytes()
    with imsc_sql.connect(path) as con:
        assert imsc_sql.load(con) is con
    assert path.read_bytes() == before
    with (
        imsc_sql.connect(path, read_only=True) as con,
        pytest.raises(duckdb.Error, match="read-only"),
    ):
        run(con, FIRST)


def test_load_leaves_an_open_transaction_alone(con):
    con.execute("begin")
    fill(con, "sales", "ab ab")
    imsc_sql.load(con)
    con.execute("commit")
    assert run(con, FIRST)["baskets"] == 2


def test_connections_to_one_file_outlive_each_other(tmp_path):
    first, second = (imsc_sql.connect(tmp_path / "shop.duckdb") for _ in range(2))
    fill(first, "sales", "ab ab")
    run(first, FIRST)
    first.close()
    del first
    gc.collect()
    with second, imsc_sql.load(second.cursor()) as cursor:
        assert [run(con, FIRST)["run"] for con in (second, cursor)] == [2, 3]


@pytest.mark.parametrize("closes", [True, False])
def test_the_file_is_released_with_its_connection(tmp_path, closes):
    con = imsc_sql.connect(tmp_path / "shop.duckdb")
    fill(con, "sales", "ab ab")
    run(con, FIRST)
    if closes:
        con.close()
    else:
        del con
    gc.collect()
    # Refused while any connection still has the file open for writing.
    with duckdb.connect(tmp_path / "shop.duckdb", read_only=True) as reader:
        assert found(reader, "sales") == counts("a:2 b:2 ab:2")


@pytest.mark.parametrize(
    ("path", "read_only", "message"),
    [
        ("nowhere/shop.duckdb", False, "folder of .* does not exist"),
        (".", False, "is a folder"),
        ("notes.txt", False, "not a DuckDB database"),
        ("sales.csv", False, "not a DuckDB database"),
        ("absent.duckdb", True, "There is no database"),
    ],
)
def test_connect_explains_a_bad_path(tmp_path, monkeypatch, path, read_only, message):
    monkeypatch.chdir(tmp_path)
    for name in ("notes.txt", "sales.csv"):
        Path(name).write_text("basket,item\n1,a\n")
    with pytest.raises(ImscError, match=message):
        imsc_sql.connect(path, read_only)


def test_connect_explains_a_locked_file(tmp_path):
    path = str(tmp_path / "shop.duckdb")
    holder = f"import duckdb; con = duckdb.connect({path!r}); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", holder], **pipes) as other:
        other.stdout.readline()
        with pytest.raises(ImscError, match="locked by another process"):
            imsc_sql.connect(path)
        other.communicate(b"\n")


@pytest.mark.parametrize(
    "arguments",
    [
        "'sales', min_support=0.02",
        "'sales', item='item'",
        "'m', 'sales', exclude=['a']",
        "name='a'",
    ],
)
def test_an_argument_named_with_equals_is_explained(mined, arguments):
    with pytest.raises(duckdb.Error, match="named with =>"):
        run(mined, f"call maintain({arguments})")


def test_the_item_table_is_guarded_like_the_source(shop):
    shop.execute("create table shelves as select 'a' as sku, 'Apple' as title, 'fruit' as aisle")
    options = "item_key => 'sku', label => 'title', groups => ['aisle'], top_itemsets => 1"
    details = "dimensions => ['store'], value => 'price'"
    shop.execute("create view till as select *, 1 as store, 2 as price from sales")
    run(
        shop,
        f"call maintain('m', increment => 'till', item_table => 'shelves', {options}, {details})",
    )
    assert len(imsc_sql.itemsets(shop, "m", contains=["aisle=fruit", "b"])) == 1
    measured = imsc_sql.measure(shop, "m", antecedent="a", consequent="b", per="store")
    assert measured.select("antecedent_labels, basket_value").fetchall() == [(["Apple"], 8)]

    shop.execute("begin; update shelves set title = 'Pear'")
    with pytest.raises(duckdb.Error, match="The item_table of model 'm' holds other rows"):
        run(shop, "call maintain('m')")
    shop.execute("rollback; create temporary table mine as from shelves")
    with pytest.raises(duckdb.Error, match="no temporary table"):
        run(shop, "call maintain('m', item_table => 'mine')")


@pytest.mark.parametrize("bins", ["{'age': [30, 45.0]}", "map {'age': [30, 45]}", "[30, 45]"])
def test_a_call_takes_columns_bins_and_null_values(con, tmp_path, bins):
    (path := tmp_path / "ages.csv").write_text("age,note\n20,x\n50,y\nunknown,z\n")
    options = f"columns => ['age'], bins => {bins}, null_values => ['unknown'], min_count => 1"
    run(imsc_sql.load(con), f"call maintain('m', source => ?, {options})", str(path))
    assert sorted(found(con, "m")) == [("age=[-inf,30)",), ("age=[45,inf)",)]
