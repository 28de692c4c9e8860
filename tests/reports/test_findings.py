"""What the report leads with. The conformance suite has the case with every part."""

import pytest

import imsc_sql
from tests.reports.support import DETAILS, SHOP, embedded_rules, fill_shop, words

pytestmark = pytest.mark.slow


@pytest.fixture
def report(con, tmp_path):
    def of(settings, **arguments):
        imsc_sql.maintain(con, "sales", **SHOP, **settings)
        return imsc_sql.report(con, "sales", tmp_path / "report.html", **arguments)

    return of


@pytest.mark.parametrize("option", [None, "value", "event_time", "dimensions"])
def test_a_part_is_there_only_if_the_model_has_it(con, report, option):
    fill_shop(con)
    page = words(report({option: DETAILS[option]} if option else {}), "findings")
    assert "50% of baskets with 1 also had 2" in page
    parts = {"value": "came to", "event_time": "By week", "dimensions": "By store"}
    assert {name for name, text in parts.items() if text in page} == {option} - {None}


def test_items_that_share_a_name_are_told_apart(con, report):
    fill_shop(con, ["<b>tea", "<b>tea", "milk"])
    path = report(DETAILS, consequent=2)
    assert "with <b>tea (1) also had <b>tea (2)" in words(path, "findings")
    assert "“<b>tea (2)” on the “then” side" in words(path, "rules")
    assert embedded_rules(path) == [("<b>tea (1)", "<b>tea (2)", 80, 0.5)]


def test_winners_are_named(con, report):
    fill_shop(con)
    con.execute("create table later as from sales where item = 3; delete from sales where item = 3")
    report(DETAILS)
    con.execute("insert into sales from later")
    assert "Now milk " in words(report({}), "changes")


def test_a_group_reads_as_words(con, report):
    fill_shop(con)
    rules = embedded_rules(report({"item_table": "products", "groups": "name"}))
    assert ("pasta (name)", "sauce (name)", 80, 0.5) in rules


def test_a_report_on_one_item_has_no_finding_about_others(con, report):
    fill_shop(con)
    assert "highlights holds milk." in words(report(DETAILS, antecedent=3), "findings")


def test_excluded_items_are_named(con, report):
    fill_shop(con)
    page = words(report(DETAILS | {"exclude": [3, 4]}), "findings")
    assert "Left out of the model: milk, 4." in page


def test_the_period_is_that_of_the_window(con, report):
    fill_shop(con)
    path = report(DETAILS | {"keep_last": "7 days"})
    assert words(path, "header").endswith("1,000 baskets, 5 Mar 2026")
    assert "By day" not in words(path, "findings")


def test_times_that_are_numbers_give_a_period_and_no_trend(con, report):
    fill_shop(con)
    con.execute("alter table sales alter day type integer using dayofyear(day)")
    path = report({"event_time": "day"})
    assert words(path, "header").endswith("2,000 baskets, day 5 to 64")
    assert "By " not in words(path, "findings")


@pytest.mark.parametrize(
    ("day", "trend"),
    [
        (
            "if(month(day) = 1, date '2026-01-05', date '2026-01-06')",
            "day: rising 25% before 6 Jan",
        ),
        ("if(month(day) = 1, date '2027-01-05', day)", "month: falling 75% before Jan 2027, 25%"),
        ("date '2020-05-01' + 1500 * (basket % 2)", "quarter: no clear rise or fall 50% before Q2"),
        ("if(month(day) = 1, date '1969-12-31', day)", "year: rising 25% before 2026, 75% since"),
    ],
)
def test_the_trend_suits_the_period(con, report, day, trend):
    fill_shop(con)
    con.execute(f"update sales set day = {day}")
    assert f"By {trend}" in words(report({"event_time": "day"}), "findings")


def test_a_season_is_a_peak_and_no_trend(con, report):
    fill_shop(con)
    # The four runs of 500 baskets have shares of 50%, 0%, 100% and 50%.
    con.execute("update sales set day = date '2026-01-01' + [0, 2, 3, 1][basket // 500 + 1]")
    page = words(report({"event_time": "day"}), "findings")
    assert "By day: a peak, 4 Jan 2026 100% then" in page


def test_a_split_keeps_a_segment_where_the_rule_never_holds_and_drops_a_small_one(con, report):
    fill_shop(con)
    con.execute("update sales set store = '<i>' || store || month(day)")
    con.execute("update sales set store = 'kiosk' where basket < 5")
    page = words(report({"dimensions": "store"}), "findings")
    assert "<i>north3 100% of 40 <i>south3 50% of 40 <i>north1 43% of 35 <i>south1 0% of 40" in page
    assert "kiosk" not in page


def test_a_long_split_lists_its_two_ends(con, report, monkeypatch):
    monkeypatch.setattr("imsc_sql.reports.findings.LISTED_SEGMENTS", 2)
    fill_shop(con)
    con.execute("update sales set store = store || month(day)")
    page = words(report({"dimensions": "store"}), "findings")
    assert "strongest and weakest of 4 north3 100% of 40 south1 0% of 40" in page


@pytest.mark.parametrize("item", ["item / 10::float", "date '2020-01-01' + item"])
def test_items_of_any_type_are_measured(con, report, item):
    fill_shop(con)
    con.execute(f"create or replace table sales as select * replace ({item} as item) from sales")
    assert "came to 560.00" in words(report({"value": "price"}), "findings")


def test_items_that_are_bytes_still_have_findings(con, report):
    fill_shop(con)
    con.execute("alter table sales alter item type blob using item::text::blob")
    assert "50% of baskets with b'1'" in words(report({"value": "price"}), "findings")
