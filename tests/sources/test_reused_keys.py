"""Receipt numbers that start again in each store or on each day."""

import re

import pytest

from imsc_sql import ImscWarning, maintain

pytestmark = pytest.mark.filterwarnings("error::imsc_sql.ImscWarning")

STORE, DAY = "n // 100 as store", "date '2026-01-01' + (n // 50 % 2)::int as sale_date"


def receipts(number, columns):
    return f"select {number} as receipt_no, n % 7 as product, {columns} from range(200) as t(n)"


@pytest.mark.parametrize(
    ("number", "columns", "key"),
    [
        ("n // 2 % 50", STORE, ["store", "receipt_no"]),
        ("n // 2 % 25 + n // 100 * 25", DAY, ["sale_date", "receipt_no"]),
        ("n // 2 % 25", f"{STORE}, {DAY}", ["store", "sale_date", "receipt_no"]),
    ],
)
def test_a_guessed_key_that_merges_receipts_gets_the_whole_key_as_advice(con, number, columns, key):
    source = receipts(number, columns)
    with pytest.warns(ImscWarning, match=re.escape(f"basket={key!r}")):
        maintain(con, "guessed", source=source)
    maintain(con, "guessed")
    assert maintain(con, "advised", source=source, basket=key).baskets == 100
    assert maintain(con, "confirmed", source=source, basket="receipt_no").baskets < 100


@pytest.mark.parametrize(
    "columns",
    [
        f"{STORE}, {DAY}",
        "timestamp '2026-01-01 10:00' + to_seconds(n) as sold_at",
        "date '2026-01-01' + n::int as ship_date",
    ],
)
def test_a_sound_key_gets_no_warning(con, columns):
    assert maintain(con, "m", source=receipts("n // 2", columns)).baskets == 100


def test_an_increment_that_mostly_joins_held_baskets_is_pointed_out(con):
    def day(item, last):
        return f"select n as receipt_no, '{item}' as product from range({last}) as t(n)"

    maintain(con, "m", increment=day("a", 50), min_count=1)
    maintain(con, "m", increment=day("a", 50))
    maintain(con, "m", increment=day("late", 3))
    with pytest.warns(ImscWarning, match="added items to 50 baskets"):
        maintain(con, "m", increment=day("b", 60))
