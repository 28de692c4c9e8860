"""Files as people have them."""

import bz2
import csv
import datetime
import gzip
import io
import random
import tempfile
import unicodedata

import duckdb
import openpyxl
import pytest

from imsc_sql import ImscError, ImscWarning, maintain
from tests.files.samples import BASKETS, LONG, ONE_HOT, RAGGED, write
from tests.sources.test_sources import baskets_of, opened
from tests.support import DATA, counts, exhaustive, fill, found, needs_data

FORMS = {
    "clean": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-le"),
    "windows-1252": lambda text: text.replace(",", ";").replace("\n", "\r\n").encode("cp1252"),
    "mixed line ends": lambda text: text.replace("\n", "\r", 1).replace("\n", "\r\n", 1).encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode(), 1),
    "blank rows": lambda text: ("\n" + text.replace("\n", "\n  \n,,\n\n")).encode(),
    "padded": lambda text: text.replace(",", " , ").replace("\n", "\xa0,\n").encode(),
    "quoted": lambda text: ('"' + text.replace(",", '" , "').replace("\n", '"\n"'))[:-1].encode(),
    "declared delimiter": lambda text: ("sep=:\n" + text.replace(",", ":")).encode(),
    "code fence": lambda text: f"```csv\n{text}```\n".encode(),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    "text",
    [LONG, *exhaustive(RAGGED, ONE_HOT)],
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
