"""Files as people have them."""

import csv
import datetime
import gzip
import hashlib
import io
import random
import tempfile
import unicodedata
from pathlib import Path

import duckdb
import openpyxl
import pytest

from imsc_sql import ImscError, ImscWarning, maintain
from imsc_sql.engines.duckdb import DuckDBEngine
from imsc_sql.settings import Settings
from imsc_sql.sources.opening import open_lines
from tests.support import DATA, counts, fill, found, needs_data
from tests.test_sources import baskets_of, opened

BASKETS = [["007"], ["007", "1e5"], ["007", "1e5", "café"]]
LONG = "order_id,product\n1,007\n2,007\n2,1e5\n3,007\n3,1e5\n3,café\n"
RAGGED = "007\n007,1e5\ncafé,007,1e5\n"
ONE_HOT = "007,1e5,café\n1,0,0\n1,1,0\n1,1,1\n"

FORMS = {
    "clean": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-le"),
    "windows-1252": lambda text: text.replace(",", ";").replace("\n", "\r\n").encode("cp1252"),
    "mixed line ends": lambda text: text.replace("\n", "\r", 1).replace("\n", "\r\n", 1).encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "blank rows": lambda text: ("\n" + text.replace("\n", "\n  \n,,\n\n")).encode(),
    "padded": lambda text: text.replace(",", " , ").replace("\n", "\xa0,\n").encode(),
    "quoted": lambda text: ('"' + text.replace(",", '" , "').replace("\n", '"\n"'))[:-1].encode(),
    "declared delimiter": lambda text: ("sep=:\n" + text.replace(",", ":")).encode(),
    "code fence": lambda text: f"```csv\n{text}```\n".encode(),
}


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(name, content):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    "text",
    [LONG, RAGGED, pytest.param(ONE_HOT, marks=pytest.mark.slow)],
    ids=["long", "ragged", "one-hot"],
)
def test_every_form_gives_the_clean_result(con, text, form):
    assert baskets_of(con, write("sales.csv", FORMS[form](text))) == BASKETS


@pytest.mark.parametrize(
    ("name", "text", "arguments"),
    [
        ("a [1]'s.csv", "Sales, 2024\r\n\r\nExported today\r\n" + LONG.replace("\n", "\r\n"), {}),
        ("a.csv", LONG.upper().replace("E5", "e5").replace("CAFÉ", "café"), {"item": "product"}),
        ("a.csv", LONG.replace("2,007\n", "order_id,product\n2,007\n"), {}),
        ("a.csv", LONG.partition("\n")[2], {}),
        (
            "a.csv",
            LONG.replace("\n", ",x\n").partition("\n")[2],
            {"basket": "column1", "item": "column2"},
        ),
        ("a.csv", "Report\n" + RAGGED, {"skip_rows": 1}),
        ("a.csv", "café,007,1e5\n007,1e5,\n007,,\n", {}),
        ("a.csv", ",0,1,2\n0,007,,\n1,007,1e5,\n2,007,1e5,café\n", {"layout": "basket"}),
        (
            "a.csv",
            "Item(s),Item 1,Item 2,Item 3\n1,007\n2,007,1e5\n3,007,1e5,café",
            {"layout": "basket"},
        ),
        ("a.csv", "a,007\nb,007,1e5\nc,007,1e5,café", {"basket": "column1", "layout": "basket"}),
        ("a.csv", 'id,items\n1,007\n2,"007, 1e5"\n3,"café,007 ,1e5"', {"separator": ","}),
        ("a.csv", "items\n007\n007|1e5\ncafé|007|1e5", {"separator": "|"}),
        ("a.csv", ",007,1e5,café\n0,True,False,False\n1,True,True,False\n2,TRUE,True,True", {}),
        ("a.csv", "id;007;1e5;café\n7;3;0;\n8;1,5;1;0\n9;1e+00;2;1", {"layout": "onehot"}),
        ("a.dat", "# a, note\n007 \n\n007 1e5\ncafé  007 1e5", {}),
        ("a.txt", "@CONVERTED_FROM_TEXT\n@ITEM=1=007\n@ITEM=22=café\n1\n1 1e5\n22 1 1e5\n", {}),
        ("a.txt", RAGGED.replace(",", " "), {"delimiter": "space"}),
        ("a.jsonl", '["007"]\n["007", " 1e5"]\n["007", "1e5", "café"]\n', {}),
        (
            "a.json",
            '[{"id": 1, "l": ["007"]}, {"id": "x", "l": ["007", "1e5"]},\n'
            '{"id": 3, "l": ["007", "1e5", "café"]}]',
            {},
        ),
    ],
)
def test_layouts(con, name, text, arguments):
    assert baskets_of(con, write(name, text), **arguments) == BASKETS


@pytest.mark.parametrize(
    "text",
    [
        "milk,bread\nmilk\nmilk\n",
        "a,x\nb,y,c\n",
        "tea,jam\n2% milk,ham\nham\n",
        "a,b\n",
        "c1,c2\nc2\n",
    ],
)
def test_a_first_basket_is_not_taken_for_a_header(con, text):
    expected = sorted(sorted(line.split(",")) for line in text.splitlines())
    assert baskets_of(con, write("a.csv", text)) == expected


@pytest.mark.slow
def test_any_cells_come_back_as_they_were_written(con):
    chance = random.Random(5)
    for _ in range(15):
        letters = chance.choice(["ab ", 'a,;" ', "a\n\"\\#'é"])
        items = ["".join(chance.choices(letters, k=chance.randint(0, 4))) for _ in range(12)]
        text = io.StringIO()
        writer = csv.writer(
            text, delimiter=chance.choice(",;\t"), lineterminator=chance.choice(["\n", "\r\n"])
        )
        writer.writerows([*[[]] * chance.randint(0, 2), ["basket", "item"], *enumerate(items)])
        expected = sorted([item.strip()] if item.strip() else [] for item in items)
        assert baskets_of(con, write("a.csv", text.getvalue())) == expected


@pytest.mark.parametrize(
    ("name", "content", "arguments", "message"),
    [
        ("a.csv", LONG + "4,salt, fine\n", {}, "Line 8 of .* has 3 cells"),
        ("a.csv", LONG + '4,"salt\n5,tea\n', {}, "quote in line 8"),
        ("a.csv", LONG, {"item": "sku"}, "no column 'sku'.*'order_id', 'product'"),
        ("a.csv", "ann,tea\nbob,jam\n", {}, "header or a basket"),
        ("a.csv", "1,tea,jam\n2,tea\n", {}, "start with a key"),
        ("a.csv", ONE_HOT + "1,1,1\n" * 30 + "1,#REF!,0\n", {"layout": "onehot"}, "'#REF!'"),
        ("a.txt", "1\t7 8\n2\t7\n", {}, "what divides"),
        ("a.txt", "whole milk\nrye bread\n", {}, "delimiter='space'"),
        ("a.csv", "хлеб\nщи\n".encode("cp1251"), {}, "Pass its `encoding`"),
        ("a.csv", "é,a\n".encode() + b"\xe9\n", {}, "Pass its `encoding`"),
        ("a.csv", b"caf\xe9,a\n", {"encoding": "utf-8"}, "not utf-8 text"),
        ("a.csv.gz", gzip.compress(LONG.encode())[:-12], {}, "Cannot read"),
        ("a.parquet", "not Parquet", {}, "Cannot read"),
        pytest.param(
            "a.jsonl",
            '{"basket": 1, "item": "a"}\n{"basket": 2,\n',
            {},
            "Cannot read",
            marks=pytest.mark.skipif(duckdb.__version__ < "2", reason="it aborts the transaction"),
        ),
        ("a.xlsx", b"PK\x03\x04 broken", {}, "xlsx workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_doubtful_files_are_refused_and_spare_the_transaction(
    con, name, content, arguments, message
):
    con.begin()
    with pytest.raises(ImscError, match=message):
        maintain(con, "m", source=write(name, content), min_count=1, **arguments)
    assert con.execute("select 1").fetchall() == [(1,)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Sales\n" + LONG, "above the header.*'Sales'"),
        ("Sales report\n\n" + RAGGED, "skip_rows"),
        ("Sales, March\nNorth\n\n" + RAGGED, "'Sales,March' at the top.*skip_rows"),
        (LONG + LONG, "header where it is repeated"),
        (LONG.encode("cp1252"), "Windows-1252"),
        ("", "nothing in"),
    ],
)
def test_nothing_is_passed_over_in_silence(con, content, message):
    with pytest.warns(ImscWarning, match=message):
        opened(con, write("a.csv", content))


PRICED = LONG.replace("\n", ",2,1.50\n").replace("2,1.50", "qty,price", 1)
UNNAMED = LONG.replace("order_id,product", "visit,bought")
FLAGS = "tea,jam,ham\n1,0,0\n1,1,0\n0,1,1\n"


def with_units(text, units):
    return text.replace("\n", f"\n{units}\n", 1)


@pytest.mark.parametrize(
    ("clean", "units", "totals"),
    [
        (PRICED, ",,pcs,EUR", ""),
        (PRICED, "id,name,pcs,EUR", "Total,,12,9.00"),
        (PRICED, "int , string , int , float", ""),
        (PRICED, '-,,"per box, net",', ""),
        (PRICED + "3,007,1,1\n" * 200, "", '"Grand total:",,212,209\n,,,'),
        (LONG, "(no),(name)", ""),
        (LONG, "---,---", "TOTAL"),
        (UNNAMED, "[number],", "Total,6"),
        (FLAGS, "-,-,-", ""),
        (FLAGS, "pcs,pcs,kg", ""),
        ("id,tea,jam\n7,1,0\n8,1,1\n9,0,1\n", "", "Sum,2,2"),
    ],
    ids=lambda text: text[:20],
)
def test_units_and_totals_are_not_baskets(con, clean, units, totals):
    with pytest.warns(ImscWarning, match="Passed over units or totals"):
        baskets = baskets_of(con, write("a.csv", with_units(clean, units) + totals))
    assert baskets == baskets_of(con, write("clean.csv", clean))


def test_units_in_joined_files_and_in_a_file_with_no_rows(con):
    text = with_units(PRICED, "id,name,pcs,EUR")
    write("1.csv", text + text)
    write("2.csv", "".join(text.splitlines(keepends=True)[:2]))
    assert baskets_of(con, "*.csv") == BASKETS


@pytest.mark.filterwarnings("error::imsc_sql.ImscWarning")
@pytest.mark.parametrize(
    ("text", "baskets"),
    [
        ("order_id,product\nC1,x\n1,a\n2,a\n", [["a"], ["a"], ["x"]]),
        ("order_id,product,qty\nann,x,n/a\nbob,a,1\n", [["a"], ["x"]]),
        ("order_id,product\nann,text\nbob,Total\n", [["Total"], ["text"]]),
        ("order_id,product\nann,(none)\nbob,a\n", [["(none)"], ["a"]]),
        ("tea,jam\n-,-\nx,-\nx,x\n", [[], ["jam", "tea"], ["tea"]]),
        ("tea,jam\n-,-\nx,x\n-,-\n", [[], [], ["jam", "tea"]]),
    ],
)
def test_an_odd_first_or_last_row_is_still_data(con, text, baskets):
    assert baskets_of(con, write("a.csv", text), header=True) == baskets


@pytest.mark.parametrize(
    "text", ["basket,item\nguest,x\n1,a\n2,a\n", "item,basket\na,1\na,2\nTotal,3\n"]
)
def test_a_row_that_may_be_units_or_totals_is_kept_with_a_warning(con, text):
    with pytest.warns(ImscWarning, match="as data. If it holds units or totals"):
        assert len(baskets_of(con, write("a.csv", text))) == 3


@pytest.mark.parametrize("clean", [UNNAMED, FLAGS], ids=["long", "one-hot"])
@pytest.mark.parametrize(
    "title", ["Sales, March, 2024, north, all\n", "Sales, north, all\n\n", "Shop,A\nDay,Monday\n\n"]
)
def test_a_title_that_holds_the_delimiter(con, title, clean):
    with pytest.warns(ImscWarning, match="above the header"):
        baskets = baskets_of(con, write("a.csv", title + clean))
    assert baskets == baskets_of(con, write("clean.csv", clean))


@pytest.mark.parametrize("title", ["Sales, north, all\n", '"Sales" report\n'])
def test_a_title_that_cannot_be_told_asks_for_skip_rows(con, title):
    with pytest.raises(ImscError, match="`skip_rows`"):
        opened(con, write("a.csv", title + FLAGS))
    assert baskets_of(con, "a.csv", skip_rows=1) == [["ham", "jam"], ["jam", "tea"], ["tea"]]


@pytest.mark.parametrize("comma", [",", " , "])
def test_a_wide_file(con, comma):
    names = ["Milk", "milk", *(f"jam {number}" for number in range(60))]
    rows = [names, ["1", "1", *"0" * 60], [""] * 62, ["", *"0" * 60, "1"]]
    text = "\n".join(map(comma.join, rows))
    assert baskets_of(con, write("a.csv", text)) == [["Milk", "milk"], ["jam 59"]]


@pytest.mark.parametrize(
    ("name", "text", "filler"),
    [
        ("a.csv", "basket,item,note\n1,a,\n2,b,{}\n3,c,\n", "xxx"),
        ("a.csv", 'basket,item,note\n1,a,\n2,b,"{}"\n3,c,\n', "xx\n"),
        ("a.csv", "a\nb,{}\nc\n", "   "),
        ("a.csv", 'a\n"b",{}\nc\n', "   "),
        ("a.dat", "a\nb{}b\nc\n", "   "),
        pytest.param("a.csv", "basket,item,n\n1,a\n2,b,{}\n3,c", "x" * 40, marks=pytest.mark.slow),
        pytest.param("a.jsonl", '["a"]\n["b"{}]\n["c"]\n', " " * 40, marks=pytest.mark.slow),
    ],
    ids=["cell", "cell of many lines", "basket", "quoted basket", "spaced", "40 MB", "json"],
)
def test_a_row_of_megabytes(con, name, text, filler):
    assert baskets_of(con, write(name, text.format(filler * 1_000_000))) == [["a"], ["b"], ["c"]]


def test_worksheets(con):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Sales")
    for row in [["March"], [], ["Order", "SKU", "Sold"], [1.0, 7, datetime.date(2024, 3, 1)]]:
        sheet.append(row)
    sheet["B4"].number_format = "000"
    book.save("a.xlsx")
    with pytest.raises(ImscError, match="`sheet`: 'Sheet', 'Sales'"):
        opened(con, "a.xlsx")
    assert baskets_of(con, "a.xlsx", sheet="sales", event_time="sold") == [["007"]]


def test_cleaned_copies_do_not_outlive_the_run(con, tmp_path, monkeypatch):
    (tmp_path / "copies").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "copies"))
    write("a.csv", LONG.encode("utf-16"))
    opened(con, "a.csv")
    with pytest.raises(ImscError):
        opened(con, "a.csv", item="sku")
    assert not list((tmp_path / "copies").iterdir())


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


def test_a_table_wins_over_a_file(con):
    fill(con, '"a.csv"', "x")
    assert baskets_of(con, write("a.csv", LONG)) == [["x"]]


def test_a_connection_that_may_not_read_files_reads_none(con):
    con.execute("set enable_external_access = false")
    with pytest.raises(ImscError, match="enable_external_access"):
        opened(con, write("a.csv", LONG.encode("utf-16")))


RETAIL = {"basket": "InvoiceNo", "item": "StockCode"}


@needs_data
@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "arguments", "baskets", "item"),
    [
        ("groceries.csv", {}, 9835, "cream cheese"),
        ("Market_Basket_Optimisation.csv", {}, 7501, "asparagus"),
        ("Groceries_dataset.csv", {"basket": ["Member_number", "Date"]}, 14_963, "whole milk"),
        ("BreadBasket_DMS.csv", {}, 9531, "NONE"),
        ("basket_analysis.csv", {}, 999, "Ice cream"),
        ("fruithut.txt", {}, 181_970, "Bread Crumbs 500g"),
        ("online_retail/*.csv", RETAIL, 25_900, "85123A"),
        ("online_retail_semicolons.csv", RETAIL, 512, "85123A"),
        ("retail.dat", {}, 88_162, "0"),
        ("T10I4D100K.dat", {}, 100_000, "25"),
        ("chess.dat", {}, 3196, "74"),
        ("mushroom.dat", {}, 8124, "85"),
    ],
)
def test_public_files_load_with_at_most_their_columns(con, name, arguments, baskets, item):
    run = maintain(con, "m", source=DATA / name, min_count=1, max_size=1, **arguments)
    assert run.baskets == baskets
    assert (item,) in found(con, "m")


def test_a_partitioned_folder_is_read_to_its_depth(con, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    fill(con, "t", "ab a")
    con.execute("copy t to 'lake' (format parquet, partition_by basket)")
    with pytest.raises(ImscError, match="For the folder, pass 'lake/'"):
        maintain(con, "lake", min_count=1)
    maintain(con, "lake", source="lake/", min_count=1)
    assert found(con, "lake") == counts("a:2 b:1 ab:1")


def test_a_watermark_of_numbers_and_codes_names_both(con, tmp_path):
    path = tmp_path / "orders.csv"
    path.write_text("order_id,product\n10,a\nC11,a\n")
    with pytest.raises(ImscError, match=r"'C11' .* as a number, like '10'"):
        maintain(con, "orders", source=path, watermark="order_id", min_count=1)


@pytest.mark.parametrize(
    "text",
    [
        '{"order_id": A, "product": A, "price": 1.5}\n{"order_id": B, "product": B, "price": 2}',
        '[{"order_id": A, "product": [A]}, {"order_id": B, "product": [B]}]',
        "[A]\n[B]",
        "[[A], [B]]",
    ],
)
def test_json_codes_too_long_for_an_integer_keep_every_digit(con, tmp_path, text):
    one, other = "89014103211118510720", "89014103211118510721"
    file = tmp_path / "cards.json"
    file.write_text(text.replace("A", one).replace("B", other))
    assert maintain(con, "cards", source=file, min_count=1).baskets == 2
    assert found(con, "cards") == {(one,): 1, (other,): 1}
