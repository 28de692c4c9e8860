"""The dbt plugin and package, run by real dbt on the example project."""

import shutil
import subprocess
from collections import defaultdict

import duckdb
import pytest

import imsc_sql
from tests import oracle
from tests.pages import environment, run_command, run_page
from tests.support import ROOT, found

pytestmark = pytest.mark.dbt

PROJECT = "examples/dbt_shop"
NO_TRACKING = {"DBT_SEND_ANONYMOUS_USAGE_STATS": "false", "DO_NOT_TRACK": "1"}
SETTINGS = {"DBT_PROJECT_DIR": PROJECT, "DBT_PROFILES_DIR": PROJECT, **NO_TRACKING}


def dbt(folder, *arguments):
    return run_command(["dbt", *arguments], folder, **SETTINGS)


def failing_dbt(folder, *arguments):
    done = subprocess.run(
        ["dbt", *arguments], cwd=folder, env=environment(**SETTINGS), capture_output=True, text=True
    )
    assert done.returncode == 1, done.stdout
    return done.stdout


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    # What `dbt deps` does with a local package. The docs' test runs that.
    shutil.copytree(ROOT / "examples/dbt_package", tmp_path / PROJECT / "dbt_packages/imsc")
    with duckdb.connect(tmp_path / "shop.duckdb") as con:
        con.execute((ROOT / "examples" / "shop.sql").read_text())
    return tmp_path


def write_model(folder, name, settings, extra=""):
    (folder / PROJECT / "models" / f"{name}.sql").write_text(
        f"{{{{ config(materialized='imsc', meta={{'imsc': {settings!r} }}, {extra}) }}}}\n"
        "select order_id, product from {{ source('till', 'sales') }} -- the lines"
    )


def baskets(con, condition="true"):
    held = defaultdict(list)
    for order, product, _ in con.execute(f"from sales where {condition}").fetchall():
        held[order].append(product)
    return held.values()


def check_downstream(folder):
    """Compare the downstream models with brute force. Return each model's last run."""
    with duckdb.connect(folder / "shop.duckdb") as con:

        def table(name):
            rows = con.execute(f"select items, count from {name}").fetchall()
            return {tuple(items): count for items, count in rows}

        everything = oracle.frequent(baskets(con), "0.02")
        recent = baskets(con, "sold_at > (select max(sold_at) - interval 30 days from sales)")
        assert table("product_sets") == everything
        assert table("recent_product_sets") == oracle.frequent(recent, "0.05", exclude=["apples"])
        rules = con.execute("select antecedent, consequent, count from product_rules").fetchall()
        assert rules
        assert all(everything[tuple(sorted(left + right))] == n for left, right, n in rules)
        return [
            con.execute(f"select run, scenario, added from imsc.runs('{name}')").fetchall()[-1]
            for name in ("baskets", "recent_baskets")
        ]


def test_runs_with_new_rows_between_and_a_full_refresh(folder):
    assert "4 threads" in dbt(folder, "build")
    assert [run[:2] for run in check_downstream(folder)] == [(1, "mine")] * 2

    with duckdb.connect(folder / "shop.duckdb") as con:
        con.execute(
            "insert into sales select order_id, unnest(['tea', 'lemon']), timestamp '2026-04-11' "
            "from range(1001, 1031) as orders (order_id)"
        )
    assert "(+30 -0)" in dbt(folder, "run")
    for run, scenario, added in check_downstream(folder):
        assert (run, scenario[:4], added) == (2, "IMSC", 30)

    dbt(folder, "run", "--full-refresh")
    assert [run[:2] for run in check_downstream(folder)] == [(3, "mine")] * 2


def test_the_project_says_what_the_settings_are(folder):
    settings = {"basket": ["order_id"], "item": "product", "min_support": 0.1}
    hook = "create or replace table seen as from imsc.runs('main_north.till')"
    extra = f"schema='north', post_hook={hook!r}"
    write_model(folder, "till", settings | {"max_size": 1, "exclude": ["it's", "milk"]}, extra)
    dbt(folder, "run", "--select", "till")
    with duckdb.connect(folder / "shop.duckdb") as con:
        limited = oracle.frequent(baskets(con), "0.1", max_size=1, exclude=["milk"])
        assert found(con, "main_north.till") == limited

    write_model(folder, "till", settings, extra)
    write_model(folder, "bad_support", settings | {"min_support": 2})
    write_model(folder, "no_settings", None)
    write_model(folder, "own_source", settings | {"source": "sales"})
    log = failing_dbt(folder, "run", "--select", "till bad_support no_settings own_source")
    for message in ("min_support must be above 0", "needs its settings", "Remove source"):
        assert message in log
    with duckdb.connect(folder / "shop.duckdb") as con:
        assert found(con, "main_north.till") == oracle.frequent(baskets(con), "0.1")
        assert con.execute("select run from seen").fetchall() == [(1,), (2,)]
        assert [row[0] for row in imsc_sql.models(con).fetchall()] == ["main_north.till"]


def test_a_profile_without_the_plugin_is_explained(folder):
    profile = folder / PROJECT / "profiles.yml"
    profile.write_text(profile.read_text().partition("      plugins:")[0])
    assert "Add `plugins:" in failing_dbt(folder, "run", "--select", "+baskets")


def test_every_block_of_the_page_runs(tmp_path):
    run_page(ROOT / "docs" / "dbt.md", tmp_path, **NO_TRACKING)
