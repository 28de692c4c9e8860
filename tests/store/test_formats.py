"""A model stored by any release opens, whole, in this one."""

import pytest

import imsc_sql
from imsc_sql.store.format import FORMAT
from tests import oracle
from tests.support import ROOT, counts, fill, found

BASKETS = "a a d ab ac cd abc abc bcd abcd abd bd bcd"


@pytest.mark.parametrize("format", range(1, FORMAT + 1))
def test_a_stored_model_reads_and_refreshes(con, format):
    con.execute((ROOT / "tests" / "store" / "formats" / f"{format}.sql").read_text())
    assert found(con, "shop") == counts("a:8 b:8 c:7 d:7 ab:5 bc:5 bd:5")
    assert imsc_sql.runs(con, "shop").project("run, baskets").fetchall() == [(1, 10), (2, 13)]
    changes = imsc_sql.changes(con, "shop").filter("change = 'winner'").fetchall()
    assert changes == [(["b", "d"], "winner", 2, 5)]

    fill(con, "shop", "acd", first_key=14)
    con.execute("delete from shop where basket = 1")
    run = imsc_sql.maintain(con, "shop")
    assert (run.run, run.added, run.removed) == (3, 1, 1)
    assert found(con, "shop") == oracle.frequent([*BASKETS.split()[1:], "acd"], 0.35)
