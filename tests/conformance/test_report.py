"""The report is the same from every engine."""

import imsc_sql
from tests.conformance.backends import lines
from tests.reports.support import DETAILS, SHOP, SHOP_COLUMNS, embedded_rules, shop_lines, words


def test_report(db, tmp_path):
    for baskets in ("ab ab ab ac ac b", "ab ab ab ac ac b bd bd bd a"):
        db.put("sales", lines(baskets))
        imsc_sql.maintain(db.con, "sales", basket="basket", item="item", min_support=0.3)
    path = imsc_sql.report(db.con, "sales", tmp_path / "report.html")
    assert embedded_rules(path) == [("d", "b", 3, 1.0), ("a", "b", 3, 0.5)]
    assert "2 winners" in words(path, "changes")
    assert " a c 2 " in words(path, "changes")
    assert not db.leftovers()


def test_findings_have_names_money_a_trend_and_a_split(db, tmp_path):
    db.put("sales", shop_lines(), SHOP_COLUMNS)
    db.put("products", [(1, "pasta"), (2, "sauce")], {"item": "integer", "name": "text"})
    imsc_sql.maintain(db.con, "sales", **SHOP, **DETAILS)
    path = imsc_sql.report(db.con, "sales", tmp_path / "report.html", consequent=2)
    assert words(path, "header").endswith("2,000 baskets, 5 Jan 2026 to 5 Mar 2026")
    for sentence in [
        "50% of baskets with pasta also had sauce , against 10% of all baskets.",
        "That is 80 baskets, 64 more than by chance.",
        "these items came to 560.00 in price. The whole basket averaged 7.00.",
        "By week: rising 25% before 2 Mar 2026, 75% since",
        "By store north 75% of 80 south 25% of 80",
    ]:
        assert sentence in words(path, "findings")
    assert embedded_rules(path) == [("pasta", "sauce", 80, 0.5)]
    assert not db.leftovers()
