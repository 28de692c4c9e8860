import json
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from imsc_sql.cli.output.formats import json_lines
from imsc_sql.display.escapes import without_passwords
from tests.cli.running import imsc, parsed
from tests.support import on_statement

pytestmark = pytest.mark.slow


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


@contextmanager
def another_process(opening):
    """It has the database open until the block ends, or calls what is yielded."""
    script = f"import duckdb; c = duckdb.connect({opening}); print(); input(); c.close()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-uc", script], **pipes) as process:
        process.stdout.readline()

        def release(*_):
            if process.poll() is None:
                process.communicate(b"\n")

        yield release
        release()


def test_readers_share_a_file_that_a_writer_must_wait_for(shop, monkeypatch):
    with another_process("'shop.duckdb', read_only=True") as release:
        assert "sales" in imsc("models shop.duckdb").stdout
        refusal = imsc("maintain shop.duckdb sales", code=1).stderr
        assert "locked by another process" in refusal
        assert "--wait" in refusal
        [failure] = parsed("maintain shop.duckdb --all --wait 0.3s", code=1)
        assert "Waited 0.3 s" in failure["error"]
        monkeypatch.setattr(time, "sleep", release)
        assert parsed("maintain shop.duckdb sales --wait '1 minute'")["scenario"] == "unchanged"


@pytest.mark.parametrize(
    "database", ["", "host=/run/db dbname=shop password=hush", "dbname = hush"]
)
@pytest.mark.parametrize("line", ["models '{}'", "maintain '{}' m --source 'select 1'"])
def test_what_is_no_file_is_told_to_be_a_url(line, database):
    message = imsc(line.format(database), code=1).stderr
    assert "postgresql://user@host" in message
    assert "hush" not in message


def test_a_folder_may_be_named_like_an_address(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "user=7").mkdir()
    imsc("sql user=7/new.duckdb -c 'create table kept as select 1'")


def test_only_a_lock_is_waited_for(monkeypatch):
    monkeypatch.delattr(time, "sleep")
    assert "There is no database" in imsc("models typo.duckdb --wait 1h", code=1).stderr
    assert "not a period" in imsc("models typo.duckdb --wait 5ms", code=2).stderr


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("maintain shop.duckdb sales --min-support 2 --format json", 1),
        ("maintain typo.duckdb sales --format=JSON", 1),
        ("rules shop.duckdb typo --format csv --format json", 1),
        ("rules shop.duckdb sales --format json -o absent/rules.json", 1),
        ("sql --format json -c 'from absent'", 1),
        ("rules shop.duckdb sales --typo --format json", 2),
        ("rules shop.duckdb --format json", 2),
        ("typo --format json", 2),
        ("--typo rules --format json", 2),
    ],
)
def test_every_failure_is_json_too(shop, line, code):
    result = imsc(line, code=code)
    [(key, message)] = json.loads(result.stdout).items()
    assert key == "error"
    assert result.stderr.endswith(f"Error: {message}\n")


def test_a_failure_is_json_only_on_request(shop):
    assert imsc("rules shop.duckdb typo --format json --format csv", code=1).stdout == ""
    assert imsc("recommend shop.duckdb typo -- --format json", code=1).stdout == ""


def test_ctrl_c_is_json_too(shop):
    def press(_):
        raise KeyboardInterrupt

    with on_statement(press):
        assert parsed("rules shop.duckdb sales", code=130) == {"error": "Interrupted."}


def test_a_failure_among_the_rows_closes_their_array():
    lines = []
    with pytest.raises(ZeroDivisionError):
        lines.extend(json_lines(["n"], ([2 // n] for n in (1, 2, 0))))
    assert json.loads("".join(lines)) == [{"n": 2}, {"n": 1}]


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
    assert "hunter2" not in imsc(line, "--format=json", code=code).output


def test_passwords_are_found_wherever_a_url_may_hold_one():
    assert without_passwords("at postgres://me:p@s:s/@host/db") == "at postgres://me:***@host/db"
    assert without_passwords("postgres:///db?password=pw&a=1") == "postgres:///db?password=***&a=1"
    assert without_passwords("postgres://me@host:5432/db") == "postgres://me@host:5432/db"


def test_postgres_without_its_driver_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    assert "psycopg[binary]" in imsc("models postgresql://localhost/shop", code=1).stderr
