"""Published results (credited in docs/algorithm.md), mined at once and reached by increments."""

import pytest

import imsc_sql
from imsc_sql import ImscError
from tests.support import DATA, found, needs_data

pytestmark = [needs_data, pytest.mark.slow]

PUBLISHED = {
    "retail": {0.01: 159, 0.005: 580, 0.002: 2691, 0.001: 7589},
    "T10I4D100K": {0.01: 385, 0.004: 2001, 0.002: 13_255},
    "chess": {0.9: 622, 0.8: 8227, 0.6: 254_944, 0.5: 1_272_932},
    "mushroom": {0.1: 574_431},
}


def load_fimi(con, name):
    con.execute(
        """create table whole as
        select basket, unnest(string_split(trim(line), ' '))::int as item
        from (
            select row_number() over () as basket, line
            from read_csv(?, columns = {'line': 'varchar'}, header = false, delim = '|')
        )""",
        [str(DATA / f"{name}.dat")],
    )


def digest(con, name):
    return imsc_sql.itemsets(con, name).aggregate("count(*), sum(hash(items, count))").fetchall()


@pytest.mark.parametrize(
    ("name", "support"),
    [
        pytest.param(name, support, marks=[pytest.mark.exhaustive] * (itemsets > 2500))
        for name, results in PUBLISHED.items()
        for support, itemsets in results.items()
    ],
)
def test_published_counts(con, name, support):
    load_fimi(con, name)
    assert imsc_sql.maintain(con, "whole", min_support=support).itemsets == PUBLISHED[name][support]
    if (name, support) == ("chess", 0.5):
        return

    # By turns from above the threshold and from below it, so that each scenario gets its share.
    last_step = 1.1 if list(PUBLISHED[name]).index(support) % 2 else 0.98
    for share, factor in [(90, 1.08), (95, 1.04), (99, last_step), (100, 1)]:
        run = imsc_sql.maintain(
            con,
            "grown",
            increment=f"select * from whole where basket % 100 < {share}",
            min_support=round(support * factor, 6),
        )
    assert run.scenario.startswith("IMSC")
    assert digest(con, "grown") == digest(con, "whole")


@pytest.mark.exhaustive
@pytest.mark.parametrize("window", [{}, {"event_time": "InvoiceDate", "keep_last": "90 days"}])
def test_online_retail_replayed_day_by_day(con, window):
    days = sorted((DATA / "online_retail").glob("*.csv"))
    settings = {"basket": "InvoiceNo", "item": "StockCode", "min_support": "1%", **window}
    columns = "InvoiceNo, StockCode, InvoiceDate::timestamp as InvoiceDate"
    read = f"select {columns} from read_csv(?, all_varchar = true)"
    con.execute(f"create table sales as {read}", [list(map(str, days[:60]))])
    imsc_sql.maintain(con, "replayed", source="sales", **settings)
    for number, day in enumerate(days[60:], 61):
        con.execute(f"insert into sales {read}", [str(day)])
        run = imsc_sql.maintain(con, "replayed", increment=day)
        if number % 61 == 0:
            fresh = imsc_sql.maintain(con, "sales", rebuild=True, **settings)
            assert (run.baskets, found(con, "replayed")) == (fresh.baskets, found(con, "sales"))
    assert number == 305
    assert (run.baskets == 25_900) == (not window)
    assert imsc_sql.verify(con, "replayed")


def test_online_retails_first_day_is_refused(con):
    first_day = min((DATA / "online_retail").glob("*.csv"))
    with pytest.raises(ImscError, match="max_size"):
        imsc_sql.maintain(
            con, "day", source=first_day, basket="InvoiceNo", item="StockCode", min_support="1%"
        )
