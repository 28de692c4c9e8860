import subprocess
import sys
from pathlib import Path

import pytest

from imsc_sql.cli.escaping import without_passwords
from tests.cli.running import imsc


@pytest.mark.parametrize(
    "line",
    [
        "rules typo.duckdb sales",
        "models typo.duckdb",
        "verify typo.duckdb sales",
        "report typo.duckdb sales",
        "drop typo.duckdb sales",
        "maintain typo.duckdb --all",
        "maintain typo.duckdb sales --min-count 1",
        "maintain typo.duckdb sales --min-count 1 --source absent.csv",
        "maintain absent/shop.duckdb sales --min-count 1 --source absent.csv",
        "sql typo.duckdb -c 'from sales'",
        "sql typo.duckdb --read-only -c 'select 1'",
        "generate typo.duckdb -T 0",
    ],
)
def test_a_failure_leaves_no_database_behind(folder, line):
    assert imsc(line, code=1).stderr.startswith("Error: ")
    assert list(folder.iterdir()) == []


def test_a_new_database_stays_if_anything_was_stored():
    imsc("sql new.duckdb -c 'create macro one() as 1; from absent'", code=1)
    assert imsc("sql new.duckdb --format csv -c 'select one() as n'").stdout == "n\n1\n"


@pytest.mark.parametrize("name", ["lines.csv", "lines.txt"])
def test_a_data_file_is_not_taken_for_a_database(name):
    Path(name).write_text("basket,item\n1,a\n")
    assert "imsc mine" in imsc(f"maintain {name} lines --min-count 1", code=1).stderr
    assert Path(name).read_text() == "basket,item\n1,a\n"


@pytest.mark.slow
def test_readers_share_a_file_that_a_writer_cannot_have(shop):
    holding = "import duckdb; c = duckdb.connect('shop.duckdb', read_only=True); print(); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-uc", holding], **pipes) as reader:
        reader.stdout.readline()
        assert "sales" in imsc("models shop.duckdb").stdout
        assert "locked by another process" in imsc("maintain shop.duckdb sales", code=1).stderr
        reader.communicate(b"\n")


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("models other://me:hunter2@localhost/shop", 1),
        ("models 'host=localhost password=hunter2'", 1),
        ("models shop.duckdb postgresql://me:hunter2@localhost/shop", 2),
        ("postgresql://me:hunter2@localhost/shop", 2),
        ("sql postgresql://me:hunter2@localhost/shop", 2),
    ],
)
def test_a_password_is_never_echoed(line, code):
    assert "hunter2" not in imsc(line, code=code).output


def test_passwords_are_found_wherever_a_url_may_hold_one():
    assert without_passwords("at postgres://me:p@s:s/@host/db") == "at postgres://me:***@host/db"
    assert without_passwords("postgres:///db?password=pw&a=1") == "postgres:///db?password=***&a=1"
    assert without_passwords("postgres://me@host:5432/db") == "postgres://me@host:5432/db"


def test_postgres_without_its_driver_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    assert "psycopg[binary]" in imsc("models postgresql://localhost/shop", code=1).stderr
