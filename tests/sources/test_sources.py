"""Tables, queries, frames and lists, in every layout."""

import datetime
import warnings

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from imsc_sql import ImscError, ImscWarning, maintain
from imsc_sql.engines.duckdb import DuckDBEngine
from imsc_sql.settings import Settings
from imsc_sql.sources import open_lines
from imsc_sql.store.model import Origin
from tests.support import counts, fill, found, traced

LONG = {"order_id": [1, 1, 2, 3], "product": ["a", "b", "a", None]}
BASKETS = [["a", "b"], ["a"], []]
VALUES = "(values (1, 'a'), (1, 'b'), (2, 'a'), (3, null))"


def opened(con, source, **arguments):
    """The baskets that a source is read as, sorted, and its Lines."""
    engine = DuckDBEngine(con)
    with engine.reading():
        lines = open_lines(engine, source, Settings().updated(arguments))
        rows = engine.execute(engine.select(lines.table, [*lines.keys, "item"]))
    baskets = {}
    for *key, item in rows:
        baskets.setdefault(tuple(key), set()).update({item} - {None})
    return sorted(map(sorted, baskets.values())), lines


def baskets_of(con, source, **arguments):
    return opened(con, source, **arguments)[0]


@pytest.mark.parametrize(
    ("source", "arguments"),
    [
        (f"from {VALUES} t(order_id, product)", {}),
        (f"select b, a from {VALUES} t(a, b); -- done", {"item": "B"}),
        (f"/* ; */ with t(x, y) as {VALUES} select * from t -- done", {}),
        (f'select 5 as price, * from {VALUES} t("Invoice No", sku)', {}),
        (f"select k % 2 as x, k // 2 as y, v from {VALUES} t(k, v)", {"basket": ["X", "y"]}),
        (f"select k, list_transform([v], lambda x: x) as l from {VALUES} t(k, v)", {"basket": "k"}),
        (f"select k, v::enum('b', 'a') from {VALUES} t(k, v)", {}),
        ("values (['a', 'b']), (['a']), ([])", {}),
        ("values (7, ['a', 'b']), (7, ['a']), (7, null)", {}),
        ("values ('a; b'), ('a;'), ('')", {"separator": ";"}),
        ("values ('[''a'', \"b\"]'), ('a'), ('[]')", {"separator": ","}),
        ("from (values (true, true), (true, false), (false, null)) t(a, b)", {}),
        ("from (values (10, 1, 1), (11, 1, 0), (12, 0, 0)) t(who, a, b)", {}),
        ("from (values (3, 1.5::double), (1, 'nan'), (0, -1)) t(a, b)", {"layout": "onehot"}),
        ("from (values ('Yes', 'x'), ('yes', ''), ('no', null)) t(a, b)", {}),
        ("from (values (1, 'a', 'b'), (2, 'a', null), (3, null, null)) t(id, item1, item2)", {}),
        (pd.DataFrame(LONG), {}),
        (pd.DataFrame(LONG).astype({"product": "category"}).set_index("order_id"), {}),
        (pd.DataFrame({"items": [{"a", "b"}, {"a"}, set()]}), {}),
        (pd.DataFrame({"a": [1, 1, 0], "b": [1, 0, 0]}).astype(pd.SparseDtype(int, 0)), {}),
        (pd.DataFrame([["a", "b"], ["a", None], [None, None]]), {"layout": "basket"}),
        (pl.DataFrame(LONG), {}),
        (pl.DataFrame({"things": BASKETS}).lazy(), {}),
        (pa.table(LONG), {}),
        (pa.table(LONG).to_reader(), {}),
        (BASKETS, {}),
        ([("a", "b", "a"), {"a"}, [None, float("nan")]], {"item": "product"}),
        (dict(zip("xyz", BASKETS, strict=True)), {}),
        (list(zip(*LONG.values(), strict=True)), {"layout": "long"}),
    ],
)
def test_every_form_gives_the_same_baskets(con, source, arguments):
    baskets, lines = opened(con, source, **arguments)
    assert baskets == sorted(BASKETS)
    assert lines.item_type == "VARCHAR"


def test_relations_of_this_connection_and_of_another(con):
    with duckdb.connect() as other, con.cursor() as cursor:
        con.begin()
        for item, owner in enumerate([con, other, cursor]):
            owner.execute(f"create temporary table sales as select 1 as basket, {item} as item")
            assert baskets_of(con, owner.table("sales")) == [[item]]
        con.commit()


def test_items_that_differ_only_in_case_keep_their_names(con):
    frame = pd.DataFrame({"Milk": [True, False], "milk": [False, True]})
    assert baskets_of(con, frame) == [["Milk"], ["milk"]]


def test_a_view_in_an_attached_database(con):
    con.execute(f"attach ':memory:' as shop; create view shop.\"Order Lines\" as from {VALUES}")
    assert baskets_of(con, 'shop."Order Lines"') == sorted(BASKETS)


@pytest.mark.parametrize(
    ("source", "arguments", "message"),
    [
        ("sails", {}, "no table 'sails'. Tables: 'sales'"),
        ("sales", {"item": "sku"}, "no column 'sku'.*'basket', 'item'"),
        ("sales", {"basket": "item", "item": "item"}, "both name"),
        ("sales", {"watermark": "at"}, "no column 'at' for `watermark`"),
        ("select 1 as x, 'a' as y, 'b' as z", {}, "'x', 'y', 'z'. Pass `basket` and `item`"),
        (
            "select 1 as basket, 2 as product_id, 'b' as product_name",
            {},
            "Pass `basket` and `item`",
        ),
        ("select 3 as a, 0 as b", {}, "layout='onehot'"),
        ("select 'maybe' as a, 0 as b", {"layout": "onehot"}, "holds 'maybe'"),
        ("select [{'sku': 1}] as items", {}, "plain value"),
        ("select [1] as items, 2 as n", {"watermark": "n"}, "needs a basket key"),
        ("select 1 as basket, 2 as item", {"exclude": ["2.5"]}, "exclude holds '2.5'"),
        ("select 1 as basket, current_date as item", {"exclude": ["x"]}, "exclude holds 'x'"),
        ("from sales; drop table sales", {}, "one SELECT"),
        ("delete from sales returning *", {}, "only reads"),
        ("with gone as (delete from sales returning *) select * from gone", {}, "only reads"),
        ("select 1, 'a') union (select 2, 'b'", {}, "only reads"),
        ("select nothing from sales", {}, "nothing"),
        ("select 'open", {}, "never ends"),
        (["ab", "c"], {}, "list of items"),
        ([[1, "a"]], {}, "different types.*layout='long'"),
        (LONG, {}, "dict of columns"),
        ([[2**64]], {}, "64 bits"),
        ([["a"]], {"event_time": "at"}, "no columns"),
        (7, {}, "int cannot be read"),
        ("sales", {"delimiter": ";;"}, "one character"),
        ("sales", {"encoding": "klingon"}, "known one"),
        ("sales", {"skip_rows": -1}, "0 or more"),
        ("sales", {"header": "maybe"}, "true or false"),
        ("sales", {"date_format": "dd/mm/yyyy"}, "%d/%m/%Y"),
    ],
)
def test_bad_input_is_explained_and_spares_the_transaction(con, source, arguments, message):
    con.begin()
    fill(con, "sales", "ab")
    with pytest.raises(ImscError, match=message):
        maintain(con, "m", source=source, min_count=1, **arguments)
    assert con.execute("select count(*) from sales").fetchall() == [(2,)]


def test_a_list_in_one_cell_is_split_or_warned_of(con):
    source = "from (values (1, 'a, b'), (2, 'a, b')) t(basket, item)"
    with pytest.warns(ImscWarning, match="separator=','"):
        maintain(con, "m", source=source, min_count=2)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        maintain(con, "m")
        maintain(con, "m", separator=",")
    assert found(con, "m") == counts("a:2 b:2 ab:2")


@pytest.mark.parametrize("arguments", [{}, {"basket": "basket", "item": "item", "layout": "long"}])
def test_a_model_takes_one_layout_after_another(con, arguments):
    fill(con, "sales", "ab")
    maintain(con, "sales", min_count=1, **arguments)
    maintain(con, "sales", increment=[["a"], []])
    maintain(con, "sales", increment=pd.DataFrame({"a": [True], "c": [False]}))
    run = maintain(con, "sales", increment="select 9 as basket, 'b' as item, 'x' as shop")
    assert (run.baskets, found(con, "sales")) == (5, counts("a:3 b:2 ab:1"))


def test_named_columns_are_not_guessed_anew(con):
    fill(con, "sales", "ab")
    maintain(con, "sales", basket="basket", item="item", min_count=1)
    with pytest.raises(ImscError, match="no column 'item'"):
        maintain(con, "sales", increment="select 2 as basket, 'fruit' as category")


def test_a_guess_outlives_new_columns_but_not_its_table(con):
    con.execute(f"create table t as from {VALUES}")
    maintain(con, "t", min_count=1)
    con.execute("alter table t add column product varchar")
    assert maintain(con, "t").scenario == "unchanged"
    con.execute("alter table t drop column col1")
    with pytest.raises(ImscError, match="no column 'col1'"):
        maintain(con, "t")
    con.execute("drop table t")
    with pytest.raises(ImscError, match="follows the table 't', which is gone"):
        maintain(con, "t")


def test_reopening_a_table_reads_none_of_it(con):
    con.execute("create table t as select 1 as a, 0 as b")
    settings = opened(con, "t")[1].settings.updated({})
    with traced() as statements:
        open_lines(DuckDBEngine(con), Origin("table", "t"), settings)
    # A step named source only binds a query, to learn its columns.
    assert [statement.step for statement in statements if statement.step != "source"] == [
        "find_table"
    ]


@pytest.mark.parametrize(
    "start",
    [
        [],
        pd.DataFrame({"basket": [], "item": []}),
        pd.DataFrame({"basket": [9], "item": [float("nan")]}),
    ],
)
def test_no_values_fix_no_type(con, start):
    maintain(con, "m", source=start, min_count=1)
    maintain(con, "m", increment=pd.DataFrame({"basket": [1], "item": ["a"]}))
    assert found(con, "m") == counts("a:1")


def test_an_engine_without_files_never_looks_for_one(con, monkeypatch, tmp_path):
    monkeypatch.setattr(DuckDBEngine, "reads_files", False)
    (tmp_path / "there.csv").write_text("a,b\na\n")
    for source in (tmp_path / "there.csv", str(tmp_path / "not_there.csv")):
        with pytest.raises(ImscError, match="not available on DuckDB"):
            maintain(con, "m", source=source, min_count=1)


def timed(times):
    return pa.table({"basket": range(len(times)), "item": ["a"] * len(times), "sold": times})


def times_of(con, texts, **arguments):
    frame = timed(texts)
    engine = DuckDBEngine(con)
    with engine.reading():
        lines = open_lines(engine, frame, Settings().updated({"event_time": "sold"} | arguments))
        rows = engine.execute(engine.select(lines.table, ["event_time"]))
    return [datetime.datetime(1970, 1, 1) + datetime.timedelta(microseconds=t) for (t,) in rows]


@pytest.mark.parametrize(
    ("texts", "arguments"),
    [
        (["2024-02-01", "2024-01-13T09:30:00"], {}),
        (["2024-02-01T01:00:00+01:00", "2024-01-13 09:30:00Z"], {}),
        (["1/2/2024", "13/01/2024 09:30"], {}),
        (["2/1/24", "1/13/2024 9:30 AM"], {}),
        (["01.02.24", " 13.01.2024 09:30:00"], {}),
        (["1 Feb 2024", "January 13, 2024 09:30"], {}),
        (["20240201", "2024/01/13 09:30"], {"keep_last": "3 days"}),
        (["1|2|2024", "13/1/2024 09:30"], {"date_format": "%d|%m|%Y"}),
    ],
)
def test_spellings_of_dates(con, texts, arguments):
    con.execute("set timezone = 'Asia/Tokyo'")
    expected = [datetime.datetime(2024, 2, 1), datetime.datetime(2024, 1, 13, 9, 30)]
    assert times_of(con, texts, **arguments) == expected


@pytest.mark.parametrize(
    ("values", "arguments", "message"),
    [
        (["01/02/2024"], {}, "day from the month.*date_format='%d/%m/%Y'"),
        (["13/01/2024", "01/13/2024"], {}, "Cannot read .*date_format"),
        (["2024-01-01", "soon"], {}, "Cannot read 'soon'"),
        (["1", "1.5"], {}, "Cannot read '1.5'"),
        (["2024 x"], {"date_format": "%Y %Q"}, "not valid"),
        (["24-01-13"], {}, "Cannot read '24-01-13'"),
        ([5], {"keep_last": "3 days"}, "bare number"),
        ([datetime.date(2024, 1, 1)], {"keep_last": 3}, "needs a unit"),
        ([True], {}, "must hold dates"),
    ],
)
def test_doubtful_times_are_refused(con, values, arguments, message):
    with pytest.raises(ImscError, match=message):
        maintain(con, "m", source=timed(values), event_time="sold", min_count=1, **arguments)


def test_the_order_of_day_and_month_never_flips(con):
    def add(key, date):
        row = f"select {key} as basket, 'a' as item, '{date}' as sold"
        return maintain(con, "m", increment=row, event_time="sold", keep_last="5 days", min_count=1)

    add(1, "31/01/2024")
    assert add(2, "01/02/2024").baskets == 2
    with pytest.raises(ImscError, match="with the day first"):
        add(3, "02/13/2024")
    assert add(3, "2024-02-02").baskets == 3


def test_settings_are_judged_by_the_model_and_not_by_the_increment(con):
    row = "select 1 as basket, 'a' as item, 5 as day"
    maintain(con, "m", increment=row, event_time="day", exclude=["NONE"], min_count=1)
    assert maintain(con, "m", increment="select 2 as basket, 7 as item, 6 as day").baskets == 2
    with pytest.raises(ImscError, match="bare number"):
        maintain(con, "m", keep_last="3 days")
    with pytest.raises(ImscError, match="holds dates, unlike the times in model"):
        maintain(con, "m", increment="select 3 as basket, 'a' as item, current_date as day")


@pytest.mark.parametrize(
    ("mark", "warns"),
    [("9", True), ("31/01/2024", True), ("2024-01-31", False), ("20240131", False), ("007", False)],
)
def test_a_text_watermark_that_sorts_badly_is_pointed_out(con, mark, warns):
    con.execute(f"create table t as select 1 as basket, 'a' as item, '{mark}' as mark")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        maintain(con, "t", watermark="mark", min_count=1)
    assert any("compared as text" in str(warning.message) for warning in caught) == warns


def test_whole_numbers_that_pandas_made_floats_still_match_their_codes(con):
    maintain(con, "t", source={"1": ["7"]}, min_count=1)
    late = pd.DataFrame({"order_id": [1, 2, 2, None], "sku": [8, 7, None, 7]})
    with pytest.warns(ImscWarning, match="NULL basket"):
        assert maintain(con, "t", increment=late).baskets == 2
    assert found(con, "t") == counts("7:2 8:1 78:1")


def test_a_matrix_of_flags_is_not_taken_for_the_items_0_and_1(con):
    flags = pd.DataFrame([[1, 0, 1], [0, 1, 1]]).to_numpy()
    assert baskets_of(con, flags) == [["0", "2"], ["1", "2"]]
    with pytest.raises(ImscError, match="one-hot"):
        maintain(con, "t", source=flags.tolist(), min_count=1)
    assert maintain(con, "t", source=flags, layout="basket", min_count=1).itemsets == 3
