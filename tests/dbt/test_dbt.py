"""The dbt plugin and package, run by real dbt on the example project."""

import json
import multiprocessing
import os
import shutil
import sys
from collections import defaultdict

import duckdb
import pytest

import imsc_sql
from tests import oracle
from tests.pages import run_command, run_page
from tests.support import ROOT, exhaustive, found

pytestmark = pytest.mark.dbt

PROJECT = "examples/dbt_shop"
NO_TRACKING = {"DBT_SEND_ANONYMOUS_USAGE_STATS": "false", "DO_NOT_TRACK": "1"}
SETTINGS = {"DBT_PROJECT_DIR": PROJECT, "DBT_PROFILES_DIR": PROJECT, **NO_TRACKING}
OPTIONS = {"basket": "order_id", "item": "product", "min_support": 0.1}
CATEGORIES = {"columns": ["order_id"], "bins": {"order_id": [500]}, "null_values": ["NA"]}
SAMPLE = "--sample={'start': '2026-03-01', 'end': '2026-03-20'}"
IN_SAMPLE = "sold_at >= '2026-03-01' and sold_at < '2026-03-20'"


def dbt(folder, *arguments, code=0):
    """Run dbt in a process of its own, forked from one that has done the slow imports."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["dbt.cli.main", "dbt.task.build", "imsc_sql.dbt", __name__])
    process = context.Process(target=_dbt, args=(folder, arguments))
    process.start()
    process.join()
    log = (folder / "output").read_text()
    assert process.exitcode == code, log
    return log


def _dbt(folder, arguments):
    from dbt.cli.main import cli

    os.chdir(folder)
    os.environ.update(SETTINGS)
    with (folder / "output").open("w") as output:
        os.dup2(output.fileno(), 1)
        sys.argv[1:] = arguments
        cli()


@pytest.fixture(scope="module")
def parsed(tmp_path_factory):
    """The example, parsed once. dbt then parses only the files that a test changes."""
    folder = tmp_path_factory.mktemp("parsed")
    shutil.copytree(ROOT / PROJECT, folder / PROJECT)
    # What `dbt deps` does with a local package. The docs' test runs that.
    shutil.copytree(ROOT / "dbt_package", folder / PROJECT / "dbt_packages/imsc")
    with duckdb.connect(folder / "shop.duckdb") as con:
        con.execute((ROOT / "examples" / "shop.sql").read_text())
    with (folder / PROJECT / "profiles.yml").open("a") as profile:
        profile.write("      attach: [{path: other.duckdb}]\n")
    dbt(folder, "parse")
    return folder


@pytest.fixture
def folder(parsed, tmp_path):
    return shutil.copytree(parsed, tmp_path, dirs_exist_ok=True)


def write_model(folder, name, settings, extra="", where="true"):
    write_file(
        folder,
        name,
        f"{{{{ config(materialized='imsc', meta={{'imsc': {settings!r} }}, {extra}) }}}}\n"
        f"select * from {{{{ source('till', 'sales') }}}} where {where} -- the lines",
    )


def write_file(folder, name, text):
    (folder / PROJECT / "models" / f"{name}.sql").write_text(text)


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


@pytest.mark.exhaustive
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
    write_model(folder, "misspelt", settings | {"max_sise": 2})
    log = dbt(folder, "run", "-s", "till bad_support no_settings own_source misspelt", code=1)
    for message in (
        "min_support must be above 0",
        "needs its settings",
        "Remove source",
        "has max_sise",
    ):
        assert message in log
    with duckdb.connect(folder / "shop.duckdb") as con:
        assert found(con, "main_north.till") == oracle.frequent(baskets(con), "0.1")
        assert con.execute("select run from seen").fetchall() == [(1,), (2,)]
        assert [row[0] for row in imsc_sql.models(con).fetchall()] == ["main_north.till"]


def test_the_log_has_warnings_and_tells_of_an_edit_that_a_watermark_hides(folder):
    settings, edit = OPTIONS | {"watermark": "sold_at"}, "product <> 'milk'"
    with duckdb.connect(folder / "shop.duckdb") as con:
        con.execute("insert into sales values (null, 'tea', '2026-01-01')")
    write_model(folder, "till", settings)
    log = dbt(folder, "run", "-s", "till", "--no-use-colors")
    assert "[WARNING]: till: Skipped 1 row with a NULL basket." in log

    write_model(folder, "till", settings, where=edit)
    log = dbt(folder, "run", "-s", "till")
    assert "Use --full-refresh" in log
    with duckdb.connect(folder / "shop.duckdb") as con:
        assert any("milk" in itemset for itemset in found(con, "till"))


def test_a_trial_run_leaves_a_whole_model_and_its_view_alone(folder):
    write_model(folder, "till", OPTIONS | {"watermark": "sold_at"})
    write_file(folder, "till_sets", "{{ imsc.itemsets(ref('till')) }}")
    dbt(folder, "run", "-s", "till")
    for flags, has_rows in [([SAMPLE], True), (["--empty", "--full-refresh"], False)]:
        log = dbt(folder, "run", "-s", "till+", *flags)
        with duckdb.connect(folder / "shop.duckdb") as con:
            assert found(con, "till") == oracle.frequent(baskets(con), "0.1")
            assert bool(con.execute("from till_sets").fetchall()) == has_rows
            run = imsc_sql.maintain(con, "till", rebuild=True)
            assert run.baskets == len(baskets(con))
        assert "left as it was" in log

    write_model(folder, "till", OPTIONS, where="no_such_column")
    assert "no_such_column" in dbt(folder, "run", "-s", "till", "--empty", code=1)


@pytest.mark.exhaustive
def test_a_trial_model_gives_way_to_the_next_run(folder):
    write_model(folder, "till", OPTIONS | {"watermark": "sold_at"})
    dbt(folder, "build", "--empty")
    for flags, condition in [([SAMPLE], IN_SAMPLE), ([], "true")]:
        dbt(folder, "run", "-s", "till", *flags)
        with duckdb.connect(folder / "shop.duckdb") as con:
            assert found(con, "till") == oracle.frequent(baskets(con, condition), "0.1") != {}


@pytest.mark.parametrize("is_stored", [True, *exhaustive(False)])
def test_one_alias_in_two_databases(folder, is_stored):
    """A model that the last release stored under the short name keeps it."""
    names = ["shop.main.till", "till"] if is_stored else ["till", "other.main.till"]
    if is_stored:
        with duckdb.connect(folder / "shop.duckdb") as con:
            con.execute(
                f"attach '{folder}/other.duckdb'; create view other.till as from shop.sales"
            )
            imsc_sql.maintain(con, "till", source='"other"."main"."till"', **OPTIONS)
    halves = {"shop": "order_id <= 500", "other": "order_id > 500"}
    for database, half in halves.items():
        write_model(folder, f"in_{database}", OPTIONS, f"database='{database}', alias='till'", half)
        reader = f"imsc.read('recommend', ref('in_{database}'), ['pasta'], min_confidence=0)"
        write_file(folder, f"{database}_offers", f"{{{{ {reader} }}}}")
    dbt(folder, "run", "-s", "in_shop+ in_other+")
    with duckdb.connect(folder / "shop.duckdb") as con:
        assert sorted(row[0] for row in imsc_sql.models(con).fetchall()) == sorted(names)
        for name, (database, half) in zip(names, halves.items(), strict=True):
            assert found(con, name) == oracle.frequent(baskets(con, half), "0.1")
            offers = imsc_sql.recommend(con, name, ["pasta"], min_confidence=0).fetchall()
            assert con.execute(f"from {database}_offers").fetchall() == offers != []


@pytest.mark.exhaustive
def test_values_become_sql_and_a_contract_is_enforced(folder):
    value = {"age": [30, 45.5], "it's": 3, "on": True, "off": None}
    write_file(
        folder,
        "literals",
        f"select to_json({{{{ imsc._literal({value}) }}}}) as value, "
        "{{ imsc._literal(source('till', 'sales')) }} as name",
    )
    write_model(folder, "till", OPTIONS, "contract={'enforced': true}")
    (folder / PROJECT / "models" / "till.yml").write_text(
        "models: [{name: till, columns: [{name: order_id, data_type: date}]}]"
    )
    assert "enforced contract" in dbt(folder, "run", "-s", "literals till", "--empty", code=1)
    with duckdb.connect(folder / "shop.duckdb") as con:
        [(text, name)] = con.execute("from literals").fetchall()
    assert (json.loads(text), name) == (value, '"shop"."main"."sales"')


def test_a_profile_without_the_plugin_is_explained(folder):
    profile = folder / PROJECT / "profiles.yml"
    profile.write_text(profile.read_text().partition("      plugins:")[0])
    assert "Add `plugins:" in dbt(folder, "run", "--select", "+baskets", code=1)


@pytest.mark.parametrize("subdirectory", ["examples/dbt_package", *exhaustive("dbt_package")])
def test_the_package_installs_from_git(folder, subdirectory):
    repository = folder / "repository"
    for each in ("dbt_package", "examples/dbt_package"):
        shutil.copytree(ROOT / each, repository / each, symlinks=True)
    git = "git -c user.name=test -c user.email=test@example.com"
    run_command(["sh", "-c", f"git init -b main && git add . && {git} commit -m all"], repository)
    package = {"git": repository.as_uri(), "revision": "main", "subdirectory": subdirectory}
    (folder / PROJECT / "packages.yml").write_text(json.dumps({"packages": [package]}))
    shutil.rmtree(folder / PROJECT / "dbt_packages")
    dbt(folder, "deps")
    assert "mine: 1000 baskets" in dbt(folder, "run", "--select", "+baskets")


@pytest.mark.exhaustive
def test_every_block_of_the_page_runs(tmp_path):
    shutil.copytree(ROOT / "dbt_package", tmp_path / "dbt_package")
    run_page(ROOT / "docs" / "dbt.md", tmp_path, **NO_TRACKING)


def test_an_item_table_may_be_a_ref_and_options_may_be_nested(folder):
    write_file(
        folder,
        "shelves",
        "select distinct product, upper(product) as title, 'food' as aisle "
        "from {{ source('till', 'sales') }}",
    )
    settings = {"basket": "order_id", "item": "product", "top_itemsets": 5, "value": "order_id"}
    settings |= {"item_key": "product", "label": "title", "groups": ["aisle"]}
    settings |= {"dimensions": ["sold_at"]}
    write_model(folder, "till", settings, where="true {{ imsc.item_table(ref('shelves')) }}")
    write_model(folder, "answers", {"layout": "categorical", "min_count": 9, **CATEGORIES})
    write_file(
        folder,
        "in_config",
        "{{ config(materialized='imsc', meta={'imsc': {'item_table': ref('shelves') | string}}) }} "
        "select 1 as item",
    )
    log = dbt(folder, "run", "--select", "+till answers in_config", code=1)
    assert "Name the item table once" in log
    with duckdb.connect(folder / "shop.duckdb") as con:
        stored = {"basket": ["order_id"], "item_table": '"shop"."main"."shelves"'}
        assert imsc_sql.describe(con, "till").items() >= (settings | stored).items()
        assert sorted(found(con, "answers")) == [("order_id=[-inf,500)",), ("order_id=[500,inf)",)]
