from pathlib import Path

import pytest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

import imsc_sql
from imsc_sql.cli.shell import interpreter
from imsc_sql.cli.shell.completion import Names
from tests.cli.running import imsc, parsed

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("statement", ["call maintain('sales')", "from maintain('sales')"])
@pytest.mark.parametrize("flags", ["", "-o run.parquet"])
def test_maintain_runs_once_for_each_statement(shop, statement, flags):
    imsc(f"sql shop.duckdb {flags} -c", statement)
    assert len(parsed("runs shop.duckdb sales")) == 2


def test_only_queries_print():
    script = """
        create table t (n int); set threads = 1;
        begin; insert into t values (1); commit;
        insert into t values (2) returning n;
        select count(*) as "Count" from t
    """
    assert imsc("sql --format csv", stdin=script).stdout == "n\n2\nCount\n2\n"


@pytest.mark.parametrize("fault", ["selec 1", "from absent", "call maintain('absent')", ".nope\n"])
def test_a_script_stops_at_its_first_error(fault):
    Path("job.sql").write_text(f"\ufeffselect 1 as n;\n\n{fault};\nselect 2;", encoding="utf-8")
    result = imsc("sql --format csv -f job.sql", code=1)
    assert result.stdout == "n\n1\n"
    assert result.stderr.startswith("Error: job.sql, line 3: ")


def test_files_run_before_commands():
    Path("job.sql").write_text("create table t as select 1 as n")
    assert parsed("sql -c 'update t set n = 2' -c 'from t' -f job.sql") == [{"n": 2}]


def test_an_unreadable_script_is_a_plain_error():
    assert imsc("sql -f job.sql", code=1).stderr == "Error: No such file or directory: job.sql\n"
    assert "UTF-8" in imsc("sql", stdin=b"select '\xe9'", code=1).stderr


def test_read_only_refuses_a_run(shop):
    assert (
        "read-only"
        in imsc("sql shop.duckdb --read-only -c", "call maintain('sales')", code=1).stderr
    )


def test_dot_commands(shop):
    script = ".format csv\n-- the tables\n.tables\n.quit\nselect 1;"
    assert imsc("sql shop.duckdb", stdin=script).stdout == "table\nsales\n"


def test_a_plan_keeps_its_lines():
    assert r"\n" not in imsc("sql -c 'explain select 1'").stdout


@pytest.mark.parametrize(
    "statement",
    [
        "select 'é;牛', \"a;b\"",
        "select $x$ ;\n.quit\n; $x$",
        "select 1 /* ;\n.quit\n */ -- ;\n+ 2",
        "/* ;\n.quit\n*/ select e'\\';'",
        "select t\n.n, count(*)",
        "from t select *",
    ],
)
def test_only_a_real_semicolon_ends_a_statement(statement):
    lines = f"{statement};;{statement}".splitlines(keepends=True)
    assert [command for _, command in interpreter.commands(lines)] == [statement, statement]
    assert interpreter.is_complete(f"{statement}; -- done")
    assert not interpreter.is_complete(f"select 1; {statement}")


@pytest.mark.parametrize("text", ["select 'a;", "select 1; 'a;", "select 1; /* a;", "select $$;"])
def test_an_open_quote_or_comment_asks_for_more(text):
    assert not interpreter.is_complete(text)


@pytest.mark.parametrize(
    "call", ["maintain('sales', item => 'product', top = 5)", "imsc.rules('sales', top = 5)"]
)
def test_an_argument_named_with_equals_gets_a_hint(shop, call):
    assert "as in top => ..." in imsc("sql shop.duckdb -c", f"from {call}", code=1).stderr


def test_tab_completes_what_fits_the_place(shop):
    expected = {
        ".mo": [".models"],
        "SELEC": ["SELECT"],
        "from sal": ["sales"],
        "call maint": ["maintain"],
        "call maintain('s": ["sales'"],
        "call maintain('sales', exclude => ['a', 'b'], min_": ["min_count => ", "min_support => "],
        "from imsc.ru": ["rules", "runs"],
        "from imsc.mode": ["models"],
        "from imsc.rules('sales', min_conf": ["min_confidence => "],
        "from imsc.rules('sales') where confid": ["confidence"],
        "from sales as s select s.": ["order_id", "product", "sold_at"],
        "select unit": ['"unit price"'],
        "select 'sal": [],
    }
    with imsc_sql.connect("shop.duckdb") as con:
        con.execute('create temporary table prices ("unit price" int)')
        for typed, offers in expected.items():
            found = Names(con).get_completions(Document(typed), CompleteEvent())
            assert [each.text for each in found] == offers, typed
