"""The report is the same from every engine."""

import imsc_sql
from tests.conformance.backends import lines
from tests.reports.support import embedded_rules, words


def test_report(db, tmp_path):
    for baskets in ("ab ab ab ac ac b", "ab ab ab ac ac b bd bd bd a"):
        db.put("sales", lines(baskets))
        imsc_sql.maintain(db.con, "sales", basket="basket", item="item", min_support=0.3)
    path = imsc_sql.report(db.con, "sales", tmp_path / "report.html")
    assert embedded_rules(path) == [("d", "b", 3, 1.0), ("a", "b", 3, 0.5)]
    assert "2 winners" in words(path, "changes")
    assert " a c 2 " in words(path, "changes")
    assert not db.leftovers()
