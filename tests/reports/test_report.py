"""The report's file and its wording. test_browser.py tests what its scripts draw."""

import os
import re
import sys

import duckdb
import pytest

import imsc_sql
from imsc_sql import ImscError
from imsc_sql.reports import crossings
from tests.reports.support import AWKWARD, embedded_rules, mine, mine_twice, words
from tests.support import fill


@pytest.fixture(scope="module")
def shop():
    with duckdb.connect() as con:
        mine_twice(con)
        yield con


@pytest.fixture
def path(tmp_path):
    return tmp_path / "report.html"


def test_holds_the_rules_changes_and_runs(shop, path):
    assert imsc_sql.report(shop, "sales", str(path)) == path
    assert embedded_rules(path) == [("d", "b", 3, 1.0), ("a", "b", 3, 0.5)]
    assert "Baskets 10 4 added in the last run" in words(path, "model")
    assert "each in at least 3 baskets (30%)" in words(path, "model")
    changes = words(path, "changes")
    assert "had to be in 2 baskets before, and has to be in 3 now" in changes
    winners, losers = re.search(r"2 winners (.*) 2 losers (.*)", changes).groups()
    assert re.search(r" b d \S+ 3", winners)
    assert " a c 2 " in losers
    assert "Full mine 6 6 0 2 5" in words(path, "runs")


def test_is_small_enough_to_mail(shop, path):
    assert imsc_sql.report(shop, "sales", path).stat().st_size < 500_000


def test_conditions_are_applied_and_stated(shop, path):
    imsc_sql.report(shop, "sales", path, min_confidence=0.4, consequent="d", min_lift=1.1)
    assert [rule[:3] for rule in embedded_rules(path)] == [("b", "d", 3)]
    stated = "confidence of at least 40%; lift of at least 1.1; “d” on the “then” side"
    assert stated in words(path)


@pytest.mark.parametrize(("top", "kept", "is_cut"), [(1, 1, True), (2, 2, False), (None, 2, False)])
def test_says_when_rules_are_left_out(shop, path, top, kept, is_cut):
    imsc_sql.report(shop, "sales", path, top=top)
    assert [rule[0] for rule in embedded_rules(path)] == ["d", "a"][:kept]
    assert ("More rules meet these conditions" in words(path)) == is_cut


def test_says_when_changes_are_left_out(shop, path, monkeypatch):
    monkeypatch.setattr(crossings, "LISTED_CHANGES", 1)
    imsc_sql.report(shop, "sales", path)
    assert words(path, "changes").count("Only the first are listed: 1 of 2.") == 2


@pytest.mark.parametrize(
    ("baskets", "reason"),
    [
        ("", "holds no baskets yet"),
        ("a b", "no item is in 2 baskets or more"),
        ("a a b b", "The 2 frequent itemsets gave no rule"),
    ],
)
def test_an_empty_report_explains_itself(con, path, baskets, reason):
    mine(con, baskets, min_count=2)
    imsc_sql.report(con, "sales", path)
    assert reason in words(path, "rules")
    assert "first run" in words(path, "changes")
    assert "There has been one run" in words(path, "runs")


def test_a_run_that_changed_nothing_says_so(con, path):
    mine(con, "ab ab", min_count=2)
    imsc_sql.maintain(con, "sales")
    imsc_sql.report(con, "sales", path)
    assert "in run 2, which found nothing new" in words(path, "changes")


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"min_support": 0.4}, "from 30% of baskets to 40% of baskets. That left out 3 item"),
        ({"min_count": 2}, "from 30% of baskets to 2 baskets. That brought in 2 itemsets,"),
        ({"max_size": 1}, "settings changed. That left out 2 itemsets,"),
        ({"min_count": 2, "max_size": 1}, "other settings left out 2 itemsets,"),
    ],
)
def test_a_changed_setting_makes_no_winners_or_losers(con, path, settings, said):
    mine_twice(con)
    imsc_sql.maintain(con, "sales", **settings)
    imsc_sql.report(con, "sales", path)
    assert said in words(path, "changes")
    assert not re.search('class="(winner|loser)"', path.read_text(encoding="utf-8"))


def test_a_threshold_and_sales_that_change_together_are_told_apart(con, path):
    mine(con, "a a a b b c c c c", min_count=2)
    con.execute("delete from sales where basket = 5")
    fill(con, "sales", "d d d d", first_key=10)
    imsc_sql.maintain(con, "sales", min_count=4)
    imsc_sql.report(con, "sales", path)
    changes = words(path, "changes")
    assert "That left out 1 itemset," in changes
    assert re.search(r"1 winner .* d \S+ 4 1 loser .* Now b 2 1$", changes)


def test_a_cause_that_is_not_known_is_not_guessed(con, path):
    mine(con, "a a a b b c c c c", min_count=2)
    con.execute("delete from sales where basket = 5")
    imsc_sql.maintain(con, "sales", min_count=4, rebuild=True)
    imsc_sql.report(con, "sales", path)
    assert "For 2 itemsets that dropped out, the run cannot tell" in words(path, "changes")


def test_names_stay_text(con, path):
    mine(con, "a a", name="<i>model", min_count=2)
    fill(con, "sales", [[item] for item in [*AWKWARD, "\x1b[2J\u202e", ""] * 2], first_key=3)
    imsc_sql.maintain(con, "<i>model")
    imsc_sql.report(con, "<i>model", path, title="</title><u>")
    assert words(path, "header") == "</title><u> 24 baskets"
    assert "Model <i>model after run 2" in words(path, "model")
    for item in [*AWKWARD, r"\x1b[2J\u202e", '""']:
        assert item in words(path, "changes")


def test_large_numbers_as_items_keep_every_digit(con, path):
    con.execute("create table sales as select 1 as basket, unnest([0, 9007199254740993]) as item")
    imsc_sql.maintain(con, "sales", basket="basket", item="item", min_count=1)
    imsc_sql.report(con, "sales", path, antecedent=0)
    assert "“0” on the “if” side" in words(path)
    assert embedded_rules(path) == [("0", "9007199254740993", 1, 1.0)]


def test_reads_a_read_only_database_and_never_replaces_it(tmp_path, path):
    database = tmp_path / "shop.duckdb"
    with duckdb.connect(database) as con:
        mine(con, "ab ab", min_count=2)
    before = database.read_bytes()
    with duckdb.connect(database, read_only=True) as con:
        imsc_sql.report(con, "sales", path)
        with pytest.raises(ImscError, match="not an HTML file"):
            imsc_sql.report(con, "sales", database)
    assert len(embedded_rules(path)) == 2
    assert database.read_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"name": "sale"}, "no model named 'sale'"),
        ({"min_confidence": 50}, "min_confidence"),
        ({"max_candidates": 1}, "max_candidates"),
        ({"top": 0}, "top must be"),
        ({"top": 2.5}, "top must be"),
        ({"path": None}, "must name a file"),
        ({"path": ""}, "must name a file"),
        ({"path": "."}, "is a folder"),
        ({"path": "missing/report.html"}, "no folder 'missing'"),
        ({"path": "x" * 300}, "could not be written"),
    ],
)
def test_bad_input_changes_nothing(shop, path, monkeypatch, arguments, message):
    monkeypatch.chdir(path.parent)
    path.write_text("last week")
    with pytest.raises(ImscError, match=message):
        imsc_sql.report(shop, **{"name": "sales", "path": path} | arguments)
    assert list(path.parent.iterdir()) == [path]
    assert path.read_text() == "last week"


def test_a_write_that_fails_half_way_keeps_the_old_file(shop, path):
    resource = pytest.importorskip("resource")
    path.write_text("last week")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, limits[1]))
    try:
        with pytest.raises(ImscError, match=r"could not be written.*too large"):
            imsc_sql.report(shop, "sales", path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert list(path.parent.iterdir()) == [path]
    assert path.read_text() == "last week"


@pytest.mark.skipif(os.name == "nt", reason="needs links and file modes")
def test_replacing_keeps_a_link_and_the_permissions(shop, path):
    path.touch(mode=0o600)
    link = path.with_name("latest")
    link.symlink_to(path)
    for _ in range(2):
        imsc_sql.report(shop, "sales", link)
    assert link.is_symlink()
    assert path.stat().st_mode & 0o777 == 0o600
    assert len(embedded_rules(path)) == 2


def test_a_missing_chart_library_is_explained(shop, path, monkeypatch):
    monkeypatch.setitem(sys.modules, "xstatic.pkg.d3", None)
    with pytest.raises(ImscError, match="pip install XStatic-D3"):
        imsc_sql.report(shop, "sales", path)
