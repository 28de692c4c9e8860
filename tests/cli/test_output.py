import csv
import io
import json
import stat
from decimal import Decimal
from pathlib import Path

import duckdb
import openpyxl
import pytest
from rich.cells import cell_len

from imsc_sql.cli.output import workbooks
from imsc_sql.cli.output.rows import Records, write_parquet
from imsc_sql.display import tables
from tests.cli.running import imsc, parsed

pytestmark = pytest.mark.slow

FORMULAS = ["=1+1", "+1", "-1", "@sum(a1)", " =1", "\t=1"]
CONTROLS = ["\x1b[31mred", "\x9b2J", "a\rb", "\u202eevil"]
PLAIN = ["<script>", "a'b", "[bold]", 'x, "y"', "a;=1", "two\nlines", "\\x1b", "牛乳", ""]
ITEMS = [*FORMULAS, *CONTROLS, *PLAIN]
SELECT = "sql items.duckdb -c 'select item, [item, item] as items from t'"


@pytest.fixture
def items():
    with duckdb.connect("items.duckdb") as con:
        con.execute("create table t as select unnest(?) as item", [ITEMS])


def read_csv(result):
    _, *rows = csv.reader(io.StringIO(result.stdout_bytes.decode(), newline=""))
    return [item for item, _ in rows], [json.loads(items) for _, items in rows]


def has_controls(text):
    return any(character in text for character in "\x1b\x9b\r\u202e")


def test_machine_formats_keep_items_exact(items):
    pairs = [[item, item] for item in ITEMS]
    assert [row["items"] for row in parsed(SELECT)] == pairs
    assert read_csv(imsc(f"{SELECT} --format csv --exact")) == (ITEMS, pairs)
    imsc(f"{SELECT} -o items.parquet")
    assert duckdb.read_parquet("items.parquet").fetchall() == list(zip(ITEMS, pairs, strict=True))


def test_csv_for_spreadsheets_has_no_formulas(items):
    cells, lists = read_csv(imsc(f"{SELECT} --format csv"))
    assert all(cell.startswith("'") for cell in cells[: len(FORMULAS)])
    assert cells[-len(PLAIN) :] == PLAIN
    assert lists == [[item, item] for item in ITEMS]


@pytest.mark.parametrize("format", ["table", "csv", "json"])
def test_no_format_prints_a_control_character(items, format):
    output = imsc(f"{SELECT} --format {format}").stdout_bytes.decode()
    assert not has_controls(output)
    assert "[bold]" in output


def test_errors_and_traces_print_no_control_character():
    stderr = imsc("sql --trace -c", "select error('\x1b[2J\x9b')", code=1).stderr
    assert not has_controls(stderr)
    assert stderr.count(r"\x1b[2J\x9b") == 2


def test_json_loses_nothing_of_any_type():
    query = """
        select 'inf'::double as a, ['-inf'::double, 'nan'] as b, date '2026-01-02' as c,
            12345678901234567890.123456789::decimal(38, 9) as d, interval '1 month' as e,
            {'k': [1.5]} as f, null as g, true as g, 1::hugeint << 100 as h,
            timestamp_ns '2026-01-02 03:04:05.123456789' as i
    """
    (row,) = json.loads(imsc("sql --format json -c", query).stdout, parse_float=Decimal)
    assert row == {
        "a": "Infinity",
        "b": ["-Infinity", "NaN"],
        "c": "2026-01-02",
        "d": Decimal("12345678901234567890.123456789"),
        "e": "1 month",
        "f": {"k": [Decimal("1.5")]},
        "g": None,
        "g_": True,
        "h": 2**100,
        "i": "2026-01-02 03:04:05.123456789",
    }


def test_csv_tells_null_from_empty_text_and_leaves_numbers_alone():
    query = "select null as a, '' as b, -1 as c, -0.50 as d, 1 / 3 as e, false as f"
    assert imsc("sql --format csv -c", query).stdout == (
        'a,b,c,d,e,f\n,"",-1,-0.50,0.3333333333333333,false\n'
    )


@pytest.mark.parametrize(("format", "frame"), [("table", 2), ("csv", 1), ("json", 2)])
def test_a_pipe_gets_every_row(format, frame):
    output = imsc(f"sql --format {format} -c 'from range(10500)'").stdout
    assert len(output.splitlines()) == 10_500 + frame


def test_a_screen_table_fits_and_names_what_it_leaves_out():
    names = ["antecedent", "count", "confidence", "leverage", "conviction"]
    rows = [(["whole milk", "牛乳" * 15, "a,b"], 1234, 0.5, 0.00001, float("inf"))] * 5
    lines = list(tables.screen_table(names, iter(rows), 42, 2, "Add --full."))
    assert max(map(cell_len, lines)) <= 42
    assert "".join(lines).count("牛") == 2 * 15
    assert '"a,b"}' in "".join(lines)
    assert " ".join(lines).endswith("Not shown: 3 more rows; leverage, conviction. Add --full.")


def test_an_empty_screen_table_is_only_its_heading():
    assert list(tables.screen_table(["first", "second"], iter([]), 8, 40, "")) == ["first", "-----"]


def test_one_wide_row_is_shown_a_field_on_each_line():
    lines = tables.screen_table(["first", "second"], iter([(10**9, 0.25)]), 12, 40, "")
    assert list(lines) == ["first   1000000000", "second  0.2500"]


def test_a_file_is_replaced_whole_or_not_at_all(folder):
    path = Path("out.csv")
    path.write_text("old")
    path.chmod(0o640)
    imsc("sql -o out.csv -c \"select error('no')\"", code=1)
    assert path.read_text() == "old"
    imsc("sql -o out.csv -c 'select 1 as n'")
    assert (path.read_text(), stat.S_IMODE(path.stat().st_mode)) == ("n\n1\n", 0o640)
    assert list(folder.iterdir()) == [folder / path]


@pytest.mark.parametrize("path", ["./shop.duckdb", "absent/run.json"])
def test_a_bad_output_is_refused_before_the_run(shop, path):
    imsc(f"maintain shop.duckdb sales -o {path}", code=1)
    assert len(parsed("runs shop.duckdb sales")) == 1


def test_parquet_may_go_down_a_pipe(shop):
    Path("out.parquet").write_bytes(imsc("runs shop.duckdb sales --format parquet").stdout_bytes)
    assert duckdb.read_parquet("out.parquet").select("scenario").fetchall() == [("mine",)]


@pytest.mark.parametrize("rows", [[], [(["a", "b"], float("inf"), None), (["c"], 0.5, None)]])
def test_rows_from_elsewhere_become_parquet(folder, rows):
    names = ["items", "odd name", "cpt"]
    records = Records(names, [dict(zip(names, row, strict=True)) for row in rows])
    assert write_parquet(records, folder / "rows.parquet") == len(rows)
    written = duckdb.read_parquet("rows.parquet")
    assert (written.columns, written.fetchall()) == (names, rows)


def test_a_workbook_keeps_text_as_text(items):
    imsc(f"{SELECT} -o items.XLSX")
    _, *rows = openpyxl.load_workbook("items.XLSX").active.iter_rows()
    cells = [item for item, _ in rows if item.value]
    assert {cell.data_type for cell in cells} == {"s"}
    assert [cell.value for cell in cells if cell.value in ITEMS] == [*FORMULAS, *PLAIN[:-1]]
    assert (rows[0][1].value, rows[0][1].data_type) == ("=1+1 + =1+1", "s")


def test_a_workbook_has_names_first_with_formats_and_a_filter(folder):
    names = ["antecedent", "confidence", "basket_value", "antecedent_labels"]
    row = (["007", "8"], 0.5, Decimal("1234567.120000000"), ["Gin", "Tonic"])
    workbooks.write_workbook(names, [row], folder / "out.xlsx")
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert [cell.value for cell in sheet[2]] == ["Gin + Tonic", 0.5, 1234567.12, "007 + 8"]
    assert (sheet["B2"].number_format, sheet.auto_filter.ref) == ("0.0%", "A1:D2")


def test_a_workbook_has_numbers_only_where_excel_keeps_them():
    query = "select 7, 0.25, true, null, '007', '#N/A', 1234567890123456789, 'inf'::double"
    imsc("sql -o out.xlsx -c", query)
    _, row = openpyxl.load_workbook("out.xlsx").active.iter_rows()
    values = [7, 0.25, True, None, "007", "#N/A", "1234567890123456789", "inf"]
    assert [cell.value for cell in row] == values
    assert "".join(cell.data_type for cell in row) == "nnbnssss"


@pytest.mark.parametrize("query", ["from range(3)", "select repeat('x', 32768)"])
def test_what_a_worksheet_cannot_hold_is_refused(folder, monkeypatch, query):
    monkeypatch.setattr(workbooks, "MOST_ROWS", 3)
    assert "holds only" in imsc("sql -o out.xlsx -c", query, code=1).stderr
    assert not list(folder.iterdir())


def test_an_unknown_ending_needs_a_format():
    assert "--format" in imsc("sql -o out.xls -c 'select 1 as n'", code=2).stderr
    assert not Path("out.xls").exists()
    for name in ("out.xls", "out.xlsx"):
        imsc(f"sql -o {name} --format csv -c 'select 1 as n'")
        assert Path(name).read_text() == "n\n1\n"
    for name in ("out", "out.txt"):
        imsc(f"sql -o {name} -c 'select 1 as n'")
        assert Path(name).read_text() == "n\n-\n1\n"
