"""The macros and views that a model leaves in its database."""

import shutil
import subprocess
from dataclasses import replace

import duckdb
import pytest

import imsc_sql
from imsc_sql import ImscError
from imsc_sql.engines import engine_for
from imsc_sql.store import catalog
from tests.pages import environment
from tests.readers.support import REFUSALS, both_ways, in_sql, mined, records, stored
from tests.support import fill, traced

pytestmark = pytest.mark.slow


def definitions(con):
    return con.sql(
        "select function_name from duckdb_functions() where not internal "
        "union all select view_name from duckdb_views() where not internal order by 1"
    ).fetchall()


def test_an_ordinary_refresh_publishes_nothing(con):
    mined(con, "ab")
    fill(con, "t", "a", first_key=2)
    with traced() as statements:
        imsc_sql.maintain(con, "t")
    assert not [statement for statement in statements if statement.step.startswith("readers/")]
    assert con.sql("select count from imsc.t_itemsets").fetchall() == [(2,), (1,), (1,)]


def test_the_definitions_of_another_release_are_renewed(con):
    mined(con, "a")
    engine = engine_for(con)
    model = catalog.load(engine, "t")
    catalog.save(engine, replace(model, publication=replace(model.publication, version="old")))
    con.execute(
        "drop macro table imsc.itemsets; create or replace view imsc.t_itemsets as select 1"
    )
    imsc_sql.maintain(con, "t")
    for query in ("from imsc.itemsets('t')", "from imsc.t_itemsets"):
        assert con.sql(query).fetchall() == [(["a"], 1, 1, 1)]


def test_views_follow_a_change_of_item_type(con):
    mined(con, "12")
    con.execute("alter table t alter item type integer")
    imsc_sql.maintain(con, "t")
    assert con.sql("select antecedent from imsc.t_rules").fetchall() == [([1],), ([2],)]


def test_models_of_any_name_get_views_of_their_own(con):
    fill(con, "lines", "a")
    clashing = stored("state", "Sales").removeprefix("imsc.").removesuffix("_state")
    names = ["Sales", "sales", 'l\'été "{x}".1', "é" * 40, "é" * 41, clashing]
    for name in names:
        imsc_sql.maintain(con, name, source="lines", basket="basket", item="item", min_count=1)
    views = {row["model"]: row["itemsets_view"] for row in records(in_sql(con, "models"))}
    assert views["Sales"] == "Sales_itemsets"
    assert len({view.lower() for view in views.values()}) == len(names)
    for name, view in views.items():
        assert len(view.encode()) <= 63
        in_view = con.sql('from imsc."{}"'.format(view.replace('"', '""'))).fetchall()
        assert in_view == in_sql(con, "itemsets", name).fetchall() == [(["a"], 1, 1, 1)]


@pytest.mark.parametrize(
    ("theirs", "query"),
    [
        ("table imsc.t_rules as select 7", "from imsc.t_rules"),
        ("view imsc.T_Itemsets as select 7", "from imsc.t_itemsets"),
        ("macro imsc.Rules() as table select 7", "from imsc.rules()"),
        ("macro imsc.runs() as 7", "select imsc.runs()"),
    ],
)
def test_a_name_of_the_users_is_never_taken(con, theirs, query):
    con.execute(f"create schema imsc; create {theirs}")
    with pytest.raises(ImscError, match="that you already use"):
        mined(con, "a")
    assert con.sql(query).fetchall() == [(7,)]
    assert imsc_sql.models(con).fetchall() == []


def test_dropping_removes_what_is_ours_and_no_more(con):
    con.execute("create schema imsc; create view imsc.rules as select 7")
    con.execute("create macro maintain(x) as table select x")
    theirs = definitions(con)
    mined(con, "a", "one")
    mined(con, "b", "two")
    imsc_sql.drop(con, "one")
    assert con.sql("select model from imsc.models()").fetchall() == [("two",)]
    with pytest.raises(duckdb.Error, match=r"Models in this database: 'two'\."):
        in_sql(con, "runs", "one").fetchall()
    imsc_sql.drop(con, "two")
    assert definitions(con) == theirs
    assert con.sql("from maintain(7)").fetchall() == [(7,)]


def test_the_last_model_takes_every_macro_with_it(con):
    mined(con, "a")
    imsc_sql.drop(con, "t")
    assert definitions(con) == []


@both_ways
def test_a_newer_format_is_refused(con, read):
    mined(con, "a")
    con.execute(f"update {stored('state')} set format = format + 1")
    for reader in ("itemsets", "rules", "runs"):
        with pytest.raises(REFUSALS[read], match="Upgrade imsc_sql"):
            read(con, reader, "t").fetchall()


def test_a_newer_format_stands_in_the_way_of_no_other_model(con):
    mined(con, "a")
    con.execute(f"update {stored('state')} set format = format + 1, document = 'unreadable'")
    mined(con, "ab", "other")
    with pytest.warns(imsc_sql.ImscWarning, match="'t'.*Upgrade imsc_sql"):
        assert [row["model"] for row in records(imsc_sql.models(con))] == ["other"]
    assert len(in_sql(con, "itemsets", "other").fetchall()) == 3
    imsc_sql.drop(con, "other")
    assert con.sql("select items from imsc.t_itemsets").fetchall() == [(["a"],)]
    with pytest.raises(duckdb.Error, match="Upgrade imsc_sql"):
        in_sql(con, "itemsets", "t").fetchall()


def test_a_macro_takes_parameters_and_subqueries(con):
    mined(con, "ab ab a")
    bound = con.execute("select count from imsc.rules(?, min_confidence => ?)", ["t", 0.9])
    assert bound.fetchall() == [(2,)]
    basket = "(select list(item) from t where basket = 3)"
    assert con.sql(f"select item from imsc.recommend('t', {basket})").fetchall() == [("b",)]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Two files with a model of one name. Its only item is 'a' in shop, and 'b' in imsc."""
    folder = tmp_path_factory.mktemp("databases")
    for file, basket in [("shop", "a"), ("imsc", "b")]:
        with duckdb.connect(folder / f"{file}.duckdb") as con:
            mined(con, basket)
    return folder


def client(folder, file, sql):
    """What the stock client prints, errors included."""
    if not shutil.which("duckdb", path=environment()["PATH"]):
        pytest.skip("duckdb-cli is not installed")
    command = ["duckdb", "-list", "-noheader", *(["-readonly", file] if file else []), "-c", sql]
    done = subprocess.run(command, cwd=folder, env=environment(), capture_output=True, text=True)
    return (done.stdout + done.stderr).strip()


OTHER = "attach 'imsc.duckdb' as other (read_only); "
UNSURE = "cannot tell which attached database"


@pytest.mark.parametrize(
    ("file", "sql", "expected"),
    [
        ("shop.duckdb", "from imsc.itemsets('t')", "[a]"),
        ("imsc.duckdb", "from imsc.imsc.itemsets('t')", "[b]"),
        ("imsc.duckdb", "from imsc.imsc.t_itemsets", "[b]"),
        (None, OTHER + "from other.imsc.itemsets('t')", "[b]"),
        ("shop.duckdb", OTHER + "from other./* a */ -- b\nimsc.itemsets('t')", "[b]"),
        (None, OTHER + "use other; from imsc.itemsets('t')", "[b]"),
        (None, OTHER + "select model from other.imsc.models()", "t"),
        (
            None,
            """attach 'shop.duckdb' as "é. x" (read_only); from "é. x" . "imsc".ITEMSETS ('t')""",
            "[a]",
        ),
        ("shop.duckdb", OTHER + "from other.imsc.itemsets('t')", "[b]"),
        ("shop.duckdb", OTHER + "from other.imsc.t_itemsets", "[b]"),
        ("shop.duckdb", OTHER + "from imsc.itemsets('t')", "[a]"),
        ("shop.duckdb", OTHER + "from imsc.itemsets('t', database => 'other')", "[b]"),
    ],
)
def test_the_stock_client_reads_a_model(folder, file, sql, expected):
    assert client(folder, file, sql).split("|")[0] == expected


@pytest.mark.parametrize("call", ["call maintain", "from imsc.maintain"])
def test_the_stock_client_is_told_how_to_get_maintain(folder, call):
    assert "imsc sql FILE" in client(folder, "shop.duckdb", f"{call}('t', min_support => 0.1)")


@pytest.mark.parametrize(
    "sql",
    [
        "from imsc.itemsets('t') union all from other.imsc.itemsets('t')",
        "create temp view v as from other.imsc.itemsets('t'); from v",
        "create temp view v as from other.imsc.itemsets('t'); from v, imsc.itemsets('t')",
        "create temp macro m() as table from other.imsc.itemsets('t'); from m()",
    ],
)
def test_a_macro_never_guesses_between_databases(folder, sql):
    assert UNSURE in client(folder, "shop.duckdb", OTHER + sql)


@pytest.mark.parametrize("way", ["sql", "execute"])
def test_python_reads_an_attached_model_or_asks_for_its_database(folder, way):
    with duckdb.connect(folder / "shop.duckdb", read_only=True) as con:
        con.execute(f"attach '{folder / 'imsc.duckdb'}' as other (read_only)")
        run = getattr(con, way)
        assert imsc_sql.itemsets(con, "t").fetchall()[0][0] == ["a"]
        assert run("from other.imsc.itemsets('t', database => 'other')").fetchall()[0][0] == ["b"]
        try:
            assert run("from other.imsc.itemsets('t')").fetchall()[0][0] == ["b"]
        except duckdb.InvalidInputException as error:
            assert UNSURE in str(error)
