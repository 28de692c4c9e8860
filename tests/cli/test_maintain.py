import inspect
import json
from dataclasses import fields
from pathlib import Path

import duckdb
import pytest

import imsc_sql
from imsc_sql.cli import main
from imsc_sql.cli.commands.upkeep import SWITCHABLE
from imsc_sql.readers.interface import READERS
from tests.cli.running import imsc, parsed

LINES = "order,product\n1,a\n1,b\n2,a\n2,b\n3,a\n4,NONE\n"


def change(statement):
    with duckdb.connect("shop.duckdb") as con:
        con.execute(statement)


@pytest.mark.parametrize("name", ["maintain", *READERS, "report", "generate"])
def test_every_argument_of_the_api_is_a_flag(name):
    arguments = set(inspect.signature(getattr(imsc_sql, name)).parameters) - {"con", "path"}
    command = main.get_command(None, name.replace("_", "-"))
    assert arguments <= {parameter.name for parameter in command.params}


def test_report_offers_only_the_flags_that_it_takes():
    usage = imsc("report --help").stdout
    assert "--min-lift" in usage
    assert "--order-by" not in usage


def test_every_setting_that_none_switches_off_can_be_unset():
    parameters = inspect.signature(imsc_sql.maintain).parameters.values()
    remembered = {each.name for each in parameters if "remembered" in repr(each.default)}
    assert {name.replace("-", "_") for name in SWITCHABLE} == remembered


def test_a_run_is_summed_up_in_one_line(shop):
    change("delete from sales where order_id = 2")
    result = imsc("maintain shop.duckdb sales")
    (line,) = result.stdout.splitlines()
    assert line.startswith("sales: run 2, IMSC")
    assert "999 baskets (+0 -1)" in line
    assert result.stderr == ""


def test_a_run_is_one_json_object(shop):
    run = parsed("maintain shop.duckdb sales --min-support 50%")
    assert list(run) == [field.name for field in fields(imsc_sql.Run)]
    assert (run["min_support"], run["min_count"], run["itemsets"]) == (0.5, 500, 2)


def test_settings_are_remembered_until_switched_off():
    Path("lines.csv").write_text(LINES)
    first = "--source lines.csv --basket order --item product --min-count 1"
    assert parsed(f"maintain new.duckdb m {first} --max-size 1 --exclude NONE")["itemsets"] == 2
    assert parsed("maintain new.duckdb m")["itemsets"] == 2
    assert parsed("maintain new.duckdb m --max-size none")["itemsets"] == 3
    assert parsed("maintain new.duckdb m --unset exclude")["itemsets"] == 4


def test_describe_shows_every_setting_and_they_make_the_same_model(shop):
    window = "--watermark sold_at --lookback '1 hour' --event-time sold_at --keep-last '30 days'"
    run = parsed(f"maintain shop.duckdb sales --min-support 5% --exclude jam {window}")
    settings = parsed("describe shop.duckdb sales")
    assert "keep_last       30 days\n" in imsc("describe shop.duckdb sales").stdout
    with duckdb.connect("shop.duckdb") as con:
        assert imsc_sql.describe(con, "sales") == settings
        [(newest,)] = con.execute("select max(sold_at)::varchar from sales").fetchall()
        facts = [settings.pop(key) for key in ("model", "guessed", "last_watermark")]
        assert facts == ["sales", ["layout"], newest]
        arguments = set(inspect.signature(imsc_sql.maintain).parameters)
        assert set(settings) == arguments - {"con", "name", "increment", "rebuild"}
        assert (settings["source"], settings["min_support"]) == ("sales", "1/20")
        assert imsc_sql.maintain(con, "copy", **settings).itemsets == run["itemsets"]
        imsc_sql.maintain(con, "copy", increment="sales")
        assert imsc_sql.describe(con, "copy")["source"] is None


def test_a_basket_may_have_several_columns(shop):
    change("create table visits as from (values (1, 1, 'a'), (1, 2, 'a')) t (who, day, what)")
    line = "maintain shop.duckdb visits --basket who --basket day --item what --min-count 1"
    assert parsed(line)["baskets"] == 2


def test_all_goes_on_past_a_failure(shop):
    change("create table broken as select 1 as basket, 'a' as item")
    imsc("maintain shop.duckdb broken --min-count 1")
    change("drop table broken; insert into sales values (2000, 'jam', '2026-06-01')")
    broken, sales = parsed("maintain shop.duckdb --all", code=1)
    assert (broken["model"], broken["run"]) == ("broken", None)
    assert "broken" in broken["error"]
    assert (sales["added"], sales["error"]) == (1, None)

    result = imsc("maintain shop.duckdb --all", code=1)
    assert result.stderr.startswith("Error in model 'broken': ")
    assert result.stdout.startswith("sales: run 3, unchanged")

    imsc("drop shop.duckdb broken")
    assert [model["model"] for model in parsed("verify shop.duckdb --all")] == ["sales"]


def test_drift_fails_verify_until_a_rebuild(shop):
    assert imsc("verify shop.duckdb sales").stdout.startswith("sales: exact")
    change("delete from sales where product = 'jam'")
    assert "--rebuild" in imsc("verify shop.duckdb sales", code=1).stderr
    assert parsed("verify shop.duckdb sales", code=1)["ok"] is False
    imsc("maintain shop.duckdb sales --rebuild")
    assert parsed("verify shop.duckdb sales")["ok"] is True


def test_warnings_are_plain_lines_on_standard_error(shop):
    change("insert into sales values (null, 'jam', null)")
    assert (
        imsc("maintain shop.duckdb sales").stderr == "Warning: Skipped 1 row with a NULL basket.\n"
    )
    assert parsed("maintain shop.duckdb sales")["warnings"] == ["Skipped 1 row with a NULL basket."]


@pytest.mark.parametrize(
    "line", ["--trace drop shop.duckdb sales", "drop shop.duckdb sales --trace"]
)
def test_trace_shows_statements_and_their_times(shop, line):
    result = imsc(line)
    assert result.stderr.count(" ms\ncommit;") == 1
    assert result.stdout == "sales: dropped\n"


def test_mine_prints_rules_or_itemsets_and_leaves_no_file(folder):
    Path("lines.csv").write_text(LINES)
    line = "mine lines.csv --basket order --item product --min-count 2"
    (rule,) = parsed(f"{line} --min-confidence 0.9")
    assert (rule["antecedent"], rule["consequent"], rule["conviction"]) == (
        ["b"],
        ["a"],
        "Infinity",
    )
    itemsets = parsed(f"{line} --itemsets --kind maximal")
    assert itemsets == [{"items": ["a", "b"], "size": 2, "count": 2, "support": 0.5}]
    assert [path.name for path in folder.iterdir()] == ["lines.csv"]


@pytest.mark.parametrize(
    "line",
    [
        "maintain shop.duckdb",
        "maintain shop.duckdb sales --all",
        "maintain shop.duckdb --all --source sales",
        "maintain shop.duckdb sales --max-size 2 --unset max-size",
        "mine lines.csv --itemsets --min-lift 2",
        "mine lines.csv --kind closed",
        "rules shop.duckdb sales --format xml",
        "generate baskets.xls",
        "generate baskets.csv --table t",
        "install shop.duckdb",
        "report shop.duckdb sales -",
        "report shop.duckdb sales a.html -o b.html",
        "sql --format parquet -c 'select 1'",
        "refresh",
    ],
)
def test_bad_usage_exits_2(line):
    assert "Error: " in imsc(line, code=2).stderr


def test_a_bad_value_exits_1_with_the_apis_message(shop):
    result = imsc("maintain shop.duckdb sales --min-support 2", code=1)
    assert result.stderr.startswith("Error: min_support must be")
    assert result.stdout == ""


def test_a_first_run_says_how_it_read_the_data_and_needs_no_threshold():
    Path("baskets.txt").write_text("a,b\na,b\nc\n")
    result = imsc("mine baskets.txt --format json")
    assert [rule["consequent"] for rule in json.loads(result.stdout)] == [["b"], ["a"]]
    (line,) = result.stderr.splitlines()
    assert line.startswith("Read 3 baskets and 3 items in the basket layout")
    assert "the top 1,000 itemsets" in line


def test_the_item_table_and_the_details_have_flags(shop):
    Path("shelves.csv").write_text("sku,title,aisle\njam,Jam,sweet\nsugar,Sugar,sweet\n")
    flags = "--item-table shelves.csv --item-key sku --label title --groups aisle --max-size 2"
    imsc(
        f"maintain shop.duckdb sales {flags} --top-itemsets 5 --dimensions sold_at --value order_id"
    )
    (row,) = parsed("measure shop.duckdb sales --antecedent jam --consequent aisle=sweet")
    assert (row["antecedent_labels"], row["count"]) == (["Jam"], 83)
    assert row["antecedent_value"] == sum(range(12, 1001, 12))
    described = parsed("describe shop.duckdb sales")
    assert (described["top_itemsets"], described["dimensions"]) == (5, ["sold_at"])


def test_a_categorical_file_has_flags():
    Path("ages.csv").write_text("age,note\n20,x\n50,y\nunknown,z\n")
    flags = "--columns age --bins age=30,45 --null-values unknown --min-count 1 --itemsets"
    rows = parsed(f"mine ages.csv {flags}")
    assert sorted(row["items"] for row in rows) == [["age=[-inf,30)"], ["age=[45,inf)"]]
