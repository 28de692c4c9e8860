"""A Model and its displays are the same on every engine."""

import imsc_sql
from tests.conformance.backends import lines


def test_a_model_reads_and_displays(db):
    db.put("sales", lines("ab ab ac b"))
    run = imsc_sql.maintain(db.con, "sales", basket="basket", item="item", min_count=2)
    model = imsc_sql.Model(db.con, "sales")
    assert model.run == run
    assert "Read 4 baskets and 3 items" in model._repr_html_()
    pairs = model.itemsets(contains=["a", "b"])
    assert pairs.fetchall() == [(["a", "b"], 2, 2, 0.5)]
    assert repr(pairs).splitlines()[-1].split() == ["{a,", "b}", "2", "0.5000", "2"]
    assert not db.leftovers()
