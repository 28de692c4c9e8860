"""The report in Chromium, offline."""

import shutil
from contextlib import contextmanager

import duckdb
import pytest

import imsc_sql
from tests.reports.support import AWKWARD, DETAILS, SHOP, fill_shop, mine, mine_twice

pytestmark = pytest.mark.browser


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    chromium = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    assert chromium, "These tests need chromium on PATH."
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])


@contextmanager
def opened(browser, path, width=1280):
    """The page, which may neither fail nor ask for anything but itself."""
    with browser.new_context(offline=True, viewport={"width": width, "height": 1400}) as context:
        page = context.new_page()
        requests, errors = [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", errors.append)
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.goto(path.as_uri())
        yield page
        assert requests == [path.as_uri()]
        assert errors == []


@pytest.fixture(scope="module")
def small_report(tmp_path_factory):
    with duckdb.connect() as con:
        mine_twice(con)
        path = tmp_path_factory.mktemp("report") / "small.html"
        return imsc_sql.report(con, "sales", path, min_confidence=0.4)


def table(page):
    rows = page.locator("#rule-table tbody tr").all()
    return [" ".join(row.locator("td").all_text_contents()) for row in rows]


def search(page, query, matches):
    page.fill("#search", query)
    page.locator("#matches").get_by_text(matches, exact=True).wait_for()


def point_at(page, marker):
    """A sheet for zooming may lie over a marker, so the mouse goes to its place instead."""
    marker.scroll_into_view_if_needed()
    box = marker.bounding_box()
    place = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(*place)
    page.locator("#tooltip").wait_for()
    return place


def test_draws_every_part(browser, small_report):
    with opened(browser, small_report) as page:
        assert sorted(table(page)) == [
            "a b 3 30.0% 50.0% 0.71",
            "b a 3 30.0% 42.9% 0.71",
            "b d 3 30.0% 42.9% 1.43",
            "d b 3 30.0% 100.0% 1.43",
        ]
        assert page.inner_text("#scatter-note").startswith("3 dots for 4 rules")
        fills = page.locator("#scatter .point").evaluate_all(
            "all => all.map(dot => dot.getAttribute('fill'))"
        )
        assert fills[0] != fills[1] == fills[2]
        assert sorted(page.locator("#graph .antecedent").all_text_contents()) == ["a", "b", "d"]
        bars = page.locator("[data-figure=baskets] .point")
        first, second = (bar.bounding_box()["height"] for bar in bars.all())
        assert first / second == pytest.approx(6 / 10)
        point_at(page, bars.first)
        assert page.inner_text("#tooltip").endswith("6 baskets")
        assert page.locator("#runs .point").count() == 6


def test_search_and_sort_move_the_table_and_charts_together(browser, small_report):
    with opened(browser, small_report) as page:
        page.click("th[data-key=confidence]")
        assert [row[:3] for row in table(page)[:2]] == ["d b", "a b"]
        assert page.inner_text("#reading") == (
            "The top rule: of the 3 baskets with d, 100.0% also had b, "
            "against 70.0% of all baskets."
        )
        page.click("th[data-key=antecedent]")
        assert [row[0] for row in table(page)] == ["a", "b", "b", "d"]
        page.click("th[data-key=antecedent]")
        assert [row[0] for row in table(page)] == ["d", "b", "b", "a"]

        search(page, "Á", "2 of 4 rules")
        assert [row[:3] for row in table(page)] == ["b a", "a b"]
        assert page.locator("#scatter .point").count() == 2
        page.select_option("#side", "consequent")
        assert [row[:3] for row in table(page)] == ["b a"]
        assert page.locator("#graph .antecedent").all_text_contents() == ["b"]
        ticks = page.locator("#scatter .tick").all_text_contents()
        assert ticks and all(0 <= float(tick.rstrip("%")) <= 100 for tick in ticks)

        search(page, "a, d", "0 of 4 rules")
        assert page.is_visible("#no-match")
        search(page, "", "4 rules")
        x, y = point_at(page, page.locator("#graph .consequent .point").last)
        page.mouse.click(x, y)
        assert page.input_value("#search") in {'"a"', '"b"', '"d"'}


def test_items_stay_text(browser, con, tmp_path):
    mine(con, [[item, "z"] for item in AWKWARD], min_count=1)
    path = imsc_sql.report(con, "sales", tmp_path / "awkward.html")
    with opened(browser, path) as page:
        assert set(page.locator("#rule-table .item").all_text_contents()) == {*AWKWARD, "z"}
        assert set(page.locator("#graph .antecedent").all_text_contents()) == set(AWKWARD)
        for item in AWKWARD:
            search(page, f'"{item}"', f"1 of {len(AWKWARD)} rules")
            page.get_by_text(f"basket with {item},").wait_for()
            for marker in ["#scatter .point", "#graph circle", "#graph .antecedent .point"]:
                page.mouse.move(0, 0)
                page.locator("#tooltip").wait_for(state="hidden")
                point_at(page, page.locator(marker))
                assert item in page.text_content("#tooltip")
        assert page.evaluate("window.ran") is None


def test_fits_a_phone(browser, con, tmp_path):
    mine(con, [["x" * 200, "a long name " * 9]], min_count=1)
    imsc_sql.maintain(con, "sales")
    path = imsc_sql.report(con, "sales", tmp_path / "long.html", title="y" * 99)
    with opened(browser, path, width=360) as page:
        assert page.evaluate("document.documentElement.scrollWidth") == 360


@pytest.mark.parametrize("width", [360, 1280])
def test_a_finding_is_drawn_to_scale_and_fits(browser, con, tmp_path, width):
    fill_shop(con, ["<img src=x onerror=ran=1>", "x" * 200, "milk"])
    imsc_sql.maintain(con, "sales", **SHOP, **DETAILS)
    with opened(browser, imsc_sql.report(con, "sales", tmp_path / "shop.html"), width) as page:
        assert "<img src=x onerror=ran=1> → xxx" in page.inner_text("#findings h3")
        north, south = (bar.bounding_box()["width"] for bar in page.locator(".bar").all())
        assert north / south == pytest.approx(3, rel=0.01)
        chart = page.locator(".trend svg").bounding_box()
        dots = [dot.bounding_box() for dot in page.locator(".trend circle").all()]
        january, march = (chart["y"] + chart["height"] - dot["y"] - 3 for dot in dots)
        assert march / january == pytest.approx(3, rel=0.01)
        assert page.evaluate("document.documentElement.scrollWidth") == width


def test_a_page_without_rules_loads_cleanly(browser, con, tmp_path):
    mine(con, "a b", min_count=1)
    imsc_sql.maintain(con, "sales")
    with opened(browser, imsc_sql.report(con, "sales", tmp_path / "empty.html")) as page:
        assert "gave no rule" in page.inner_text("#rules")
        assert page.locator("#runs .point").count() == 6


def test_many_runs_are_a_line(browser, con, tmp_path):
    mine(con, "ab ab", min_count=1)
    for _ in range(12):
        imsc_sql.maintain(con, "sales")
    with opened(browser, imsc_sql.report(con, "sales", tmp_path / "runs.html")) as page:
        point_at(page, page.locator("[data-figure=itemsets] .area"))
        when, figure = page.locator("#tooltip div").all_text_contents()
        assert (when[:6], figure) == ("Run 7,", "3 itemsets")


def test_zooming_keeps_the_rules_in_the_box(browser, small_report):
    with opened(browser, small_report) as page:
        box = page.locator("#scatter .background").bounding_box()
        page.mouse.move(box["x"] + 20, box["y"] + 2)
        page.mouse.down()
        page.mouse.move(box["x"] + box["width"] - 20, box["y"] + 100, steps=3)
        page.mouse.up()
        point_at(page, page.locator("#scatter .point"))
        assert page.locator("#tooltip div").all_text_contents() == [
            "If d",
            "then b",
            "3 baskets, support 30.0%",
            "confidence 100.0%, lift 1.43",
        ]


def test_a_hundred_thousand_rules(browser, con, tmp_path):
    # Item i is in basket b when i + 1 divides b; basket 0 has all 320, which makes 102,080 rules.
    con.execute("""
        create table sales as select basket, item
        from range(2000) as baskets (basket), range(320) as items (item)
        where basket % (item + 1) = 0
    """)
    imsc_sql.maintain(con, "sales", basket="basket", item="item", min_count=1, max_size=2)
    path = imsc_sql.report(con, "sales", tmp_path / "large.html", min_confidence=0)
    with opened(browser, path) as page:
        assert "holds the 100,000 with the highest lift" in page.inner_text("#rules .notice")
        assert "dots for 100,000 rules" in page.inner_text("#scatter-note")
        assert page.inner_text("#graph-title") == "The top 15 of 100,000 rules, by highest lift"
        first_page = table(page)
        page.click("#next")
        assert page.inner_text("#page").startswith("11\N{EN DASH}20 of 100,000")
        assert not set(first_page) & set(table(page))

        whole_view = page.inner_text("#scatter-note")
        box = page.locator("#scatter .background").bounding_box()
        page.mouse.move(box["x"] + 5, box["y"] + box["height"] / 2)
        page.mouse.down()
        page.mouse.move(box["x"] + 100, box["y"] + box["height"] - 5, steps=4)
        page.mouse.up()
        page.get_by_text(whole_view).wait_for(state="detached")
        page.mouse.dblclick(box["x"] + 50, box["y"] + 50)
        page.get_by_text(whole_view).wait_for()
