from pathlib import Path

import duckdb
import pytest

import imsc_sql
from tests.cli.running import imsc, parsed

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("reader", "flags", "arguments"),
    [
        ("itemsets", "--kind closed --contains bread", {"kind": "closed", "contains": ["bread"]}),
        (
            "rules",
            "--min-confidence 30% --min-lift 1.1 --max-consequent none --antecedent jam "
            "--non-redundant --max-p-value 0.01 --order-by confidence --top 4",
            {"min_confidence": 0.3, "min_lift": 1.1, "max_consequent": None, "antecedent": ["jam"]}
            | {"non_redundant": True, "max_p_value": 0.01, "order_by": "confidence", "top": 4},
        ),
        ("rules", "--consequent milk", {"consequent": ["milk"]}),
        ("recommend", "jam milk --top 1", {"items": ["jam", "milk"], "top": 1}),
        ("changes", "--run 1", {"run": 1}),
        ("rules", "--without bread --min-size 2", {"without": "bread", "min_size": 2}),
        ("highlights", "--top 2", {"top": 2}),
        (
            "measure",
            "--antecedent jam --consequent eggs",
            {"antecedent": "jam", "consequent": "eggs"},
        ),
        ("related", "basil --order-by shortfall", {"items": "basil", "order_by": "shortfall"}),
        ("baskets", "--contains jam --without eggs", {"contains": "jam", "without": "eggs"}),
        ("recommend-for", "\"select ['jam'] as items\"", {"carts": "select ['jam'] as items"}),
    ],
)
def test_a_reader_prints_what_the_api_returns(shop, reader, flags, arguments):
    imsc(f"{reader} shop.duckdb sales {flags} -o printed.parquet")
    with duckdb.connect("shop.duckdb") as con:
        expected = getattr(imsc_sql, reader.replace("-", "_"))(con, "sales", **arguments).fetchall()
        assert con.read_parquet("printed.parquet").fetchall() == expected != []


def test_items_typed_as_text_match_integer_items():
    source = "select * from (values (1, 7), (1, 10), (2, 7), (2, 10), (2, 99)) t (basket, item)"
    imsc("maintain ids.duckdb ids --min-count 1 --exclude 99 --source", source)
    assert [row["items"] for row in parsed("itemsets ids.duckdb ids --contains 10")] in (
        [[10], [7, 10]],
        [[7, 10], [10]],
    )
    assert [row["consequent"] for row in parsed("rules ids.duckdb ids --antecedent 7")] == [[10]]
    assert [row["item"] for row in parsed("recommend ids.duckdb ids 7")] == [10]


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        (
            "rules shop.duckdb sales --consequent apples --min-confidence 0.9",
            "the best confidence is 0.5",
        ),
        ("rules shop.duckdb sales --min-lift 100", "the best lift is 12.0481"),
        ("rules shop.duckdb sales --antecedent coffee --max-p-value 1e-300", "the least p-value"),
        ("rules shop.duckdb sales --antecedent bred", "not a frequent item: 'bred'"),
        ("rules shop.duckdb sales --antecedent bread --consequent apples", "on those sides"),
        ("itemsets shop.duckdb sales --contains bread --contains apples", "all those items"),
        ("recommend shop.duckdb sales apples", "the best confidence is 0.334."),
        ("recommend shop.duckdb sales caviar", "not a frequent item: 'caviar'"),
    ],
)
def test_an_empty_result_is_explained_on_standard_error(shop, line, reason):
    result = imsc(f"{line} --format json")
    assert result.stdout == "[]\n"
    assert reason in result.stderr


@pytest.mark.parametrize(("count", "reason"), [(400, "no pair"), (900, "nothing is frequent")])
def test_too_high_a_threshold_is_named_as_the_cause(shop, count, reason):
    imsc(f"maintain shop.duckdb sales --min-count {count}")
    result = imsc("rules shop.duckdb sales --format csv")
    assert result.stdout.startswith("antecedent,consequent,count,")
    assert reason in result.stderr


def test_a_flag_for_one_value_does_not_drop_another_in_silence(shop):
    assert "takes one value" in imsc("measure shop.duckdb sales --per a --per b", code=2).stderr
    assert "Only the last" in imsc("rules shop.duckdb sales --top 1 --top 2").stderr
    assert not imsc("baskets shop.duckdb sales --top 1 --top 1").stderr


def test_exported_rules_can_be_measured(shop):
    imsc("rules shop.duckdb sales --top 3 -o top.csv")
    counts = sorted(rule["count"] for rule in parsed("rules shop.duckdb sales --top 3"))
    measure = "measure shop.duckdb sales --rules top.csv"
    assert sorted(rule["count"] for rule in parsed(measure)) == counts
    assert "overwrite" in imsc(f"{measure} -o top.csv", code=1).stderr
    Path("top.csv").write_text("antecedent,consequent\njam,bread\n")
    assert "lists such as" in imsc(measure, code=1).stderr


def test_an_unknown_model_is_an_error_that_lists_the_known(shop):
    assert "'sales'" in imsc("rules shop.duckdb sale", code=1).stderr


def test_report_writes_a_page(shop):
    imsc("report shop.duckdb sales page.html --title 'Spring sale' --min-confidence 0.9")
    assert "Spring sale" in Path("page.html").read_text(encoding="utf-8")


def test_macros_prints_sql_that_needs_no_python(con):
    con.execute(imsc("macros").stdout)
    con.execute("create table history as select 1 as basket, 'a' as item")
    assert con.sql("select items, count from imsc.mine('history', 1)").fetchall() == [(["a"], 1)]


def test_generate_writes_the_same_baskets_in_every_form(con):
    shape = {"basket_size": 5, "pattern_size": 2, "items": 30, "patterns": 10, "seed": 3}
    expected = imsc_sql.generate(con, 50, **shape).fetchall()
    flags = "-D 50 -T 5 -I 2 -N 30 -L 10 --seed 3"
    for output in ("b.csv", "b.parquet", "b.dat", "b.duckdb --table 'my \"quest\".1'"):
        imsc(f"generate {output} {flags}")

    con.execute("attach 'b.duckdb' (read_only)")
    for table in ("'b.csv'", "'b.parquet'", 'b."my ""quest"".1"'):
        assert con.sql(f"from {table}").fetchall() == expected
    lines = enumerate(Path("b.dat").read_text().splitlines(), 1)
    assert [(basket, int(item)) for basket, line in lines for item in line.split()] == expected


def test_generate_leaves_an_existing_table_alone(shop):
    assert "--table" in imsc("generate shop.duckdb --table sales -D 5", code=1).stderr
    imsc("verify shop.duckdb sales")
