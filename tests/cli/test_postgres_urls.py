import duckdb
import pytest

from tests.cli.running import imsc, parsed
from tests.engines.postgres import server as postgres_server
from tests.support import fill

pytestmark = pytest.mark.postgres


@pytest.fixture(scope="module")
def server():
    with postgres_server.running() as running:
        yield running


def test_a_url_serves_wherever_a_file_does(server):
    database = server.new_database()
    url = server.url(database)
    with server.connect(database) as con:
        fill(con, "sales", "ab ab b")

    first = imsc(f"maintain {url} sales --min-count 2 --trace")
    assert first.stdout.startswith("sales: run 1, mine: 3 baskets, 3 itemsets")
    assert server.password not in first.output
    assert [run["scenario"] for run in parsed(f"maintain {url} --all")] == ["unchanged"]
    assert parsed(f"verify {url} sales")["ok"]

    (rule,) = parsed(f"rules {url} sales --antecedent a")
    assert (rule["consequent"], rule["confidence"], rule["conviction"]) == (["b"], 1, "Infinity")
    assert "the best lift is 1." in imsc(f"rules {url} sales --min-lift 2").stderr
    imsc(f"itemsets {url} sales -o itemsets.parquet")
    written = duckdb.read_parquet("itemsets.parquet").select("items, count").fetchall()
    assert sorted(written) == [(["a"], 2), (["a", "b"], 2), (["b"], 3)]
    assert [run["run"] for run in parsed(f"runs {url} sales")] == [1, 2]

    imsc(f"drop {url} sales")
    assert parsed(f"models {url}") == []


def test_a_refused_login_is_a_plain_error(server):
    url = server.url("postgres").replace(server.password, "hunter2")
    stderr = imsc(f"models {url}", code=1).stderr
    assert stderr.startswith("Error: Could not connect")
    assert "hunter2" not in stderr
