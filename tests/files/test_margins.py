"""Titles, units and totals: the rows around a table that are not baskets."""

import pytest

from imsc_sql import ImscError, ImscWarning
from tests.files.samples import BASKETS, LONG, write
from tests.sources.test_sources import baskets_of, opened

pytestmark = pytest.mark.slow

PRICED = LONG.replace("\n", ",2,1.50\n").replace("2,1.50", "qty,price", 1)
UNNAMED = LONG.replace("order_id,product", "visit,bought")
FLAGS = "tea,jam,ham\n1,0,0\n1,1,0\n0,1,1\n"


def with_units(text, units):
    return text.replace("\n", f"\n{units}\n", 1)


@pytest.mark.parametrize(
    ("clean", "units", "totals"),
    [
        (PRICED, ",,pcs,EUR", ""),
        (PRICED, "id,name,pcs,EUR", "Total,,12,9.00"),
        (PRICED, "int , string , int , float", ""),
        (PRICED, '-,,"per box, net",', ""),
        (PRICED + "3,007,1,1\n" * 200, "", '"Grand total:",,212,209\n,,,'),
        (LONG, "(no),(name)", ""),
        (LONG, "---,---", "TOTAL"),
        (UNNAMED, "[number],", "Total,6"),
        (FLAGS, "-,-,-", ""),
        (FLAGS, "pcs,pcs,kg", ""),
        ("id,tea,jam\n7,1,0\n8,1,1\n9,0,1\n", "", "Sum,2,2"),
    ],
    ids=lambda text: text[:20],
)
def test_units_and_totals_are_not_baskets(con, clean, units, totals):
    with pytest.warns(ImscWarning, match="Passed over units or totals"):
        baskets = baskets_of(con, write("a.csv", with_units(clean, units) + totals))
    assert baskets == baskets_of(con, write("clean.csv", clean))


def test_units_in_joined_files_and_in_a_file_with_no_rows(con):
    text = with_units(PRICED, "id,name,pcs,EUR")
    write("1.csv", text + text)
    write("2.csv", "".join(text.splitlines(keepends=True)[:2]))
    assert baskets_of(con, "*.csv") == BASKETS


@pytest.mark.filterwarnings("error::imsc_sql.ImscWarning")
@pytest.mark.parametrize(
    ("text", "baskets"),
    [
        ("order_id,product\nC1,x\n1,a\n2,a\n", [["a"], ["a"], ["x"]]),
        ("order_id,product,qty\nann,x,n/a\nbob,a,1\n", [["a"], ["x"]]),
        ("order_id,product\nann,text\nbob,Total\n", [["Total"], ["text"]]),
        ("order_id,product\nann,(none)\nbob,a\n", [["(none)"], ["a"]]),
        ("tea,jam\n-,-\nx,-\nx,x\n", [[], ["jam", "tea"], ["tea"]]),
        ("tea,jam\n-,-\nx,x\n-,-\n", [[], [], ["jam", "tea"]]),
    ],
)
def test_an_odd_first_or_last_row_is_still_data(con, text, baskets):
    assert baskets_of(con, write("a.csv", text), header=True) == baskets


@pytest.mark.parametrize(
    "text", ["basket,item\nguest,x\n1,a\n2,a\n", "item,basket\na,1\na,2\nTotal,3\n"]
)
def test_a_row_that_may_be_units_or_totals_is_kept_with_a_warning(con, text):
    with pytest.warns(ImscWarning, match="as data. If it holds units or totals"):
        assert len(baskets_of(con, write("a.csv", text))) == 3


@pytest.mark.parametrize("clean", [UNNAMED, FLAGS], ids=["long", "one-hot"])
@pytest.mark.parametrize(
    "title", ["Sales, March, 2024, north, all\n", "Sales, north, all\n\n", "Shop,A\nDay,Monday\n\n"]
)
def test_a_title_that_holds_the_delimiter(con, title, clean):
    with pytest.warns(ImscWarning, match="above the header"):
        baskets = baskets_of(con, write("a.csv", title + clean))
    assert baskets == baskets_of(con, write("clean.csv", clean))


@pytest.mark.parametrize("title", ["Sales, north, all\n", '"Sales" report\n'])
def test_a_title_that_cannot_be_told_asks_for_skip_rows(con, title):
    with pytest.raises(ImscError, match="`skip_rows`"):
        opened(con, write("a.csv", title + FLAGS))
    assert baskets_of(con, "a.csv", skip_rows=1) == [["ham", "jam"], ["jam", "tea"], ["tea"]]
