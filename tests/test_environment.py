"""No setting of the user's connection, and no collation, changes an answer."""

import duckdb
import pytest

import imsc_sql
from imsc_sql.sql_api.standalone import macros
from tests import oracle
from tests.support import counts, exhaustive, fill, found

pytestmark = pytest.mark.slow

COLUMNS = {"basket": "basket", "item": "item"}
FIRST, SECOND = "abc bcd aB Ab abB", "abcd AB bcd"
SETTINGS = [
    "default_order = 'desc'",
    "default_null_order = 'nulls first'",
    "default_collation = 'nocase'",
    "integer_division = true",
    "preserve_insertion_order = false",
]
READINGS = [
    "itemsets('shop')",
    "itemsets('shop', kind => 'closed', contains => 'B')",
    "rules('shop', min_confidence => 0, non_redundant => true)",
    "recommend('shop', ['b'], min_confidence => 0)",
    "changes('shop')",
    "runs('shop')",
    "models()",
]


def read_all(con):
    return [con.execute(f"from imsc.{reading}").fetchall() for reading in READINGS]


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("from_the_start", [True, *exhaustive(False)])
def test_a_setting_changes_no_model_and_no_reading(con, setting, from_the_start):
    if from_the_start:
        con.execute(f"set {setting}")
    fill(con, "shop", FIRST)
    con.execute("insert into shop values (1, null)")
    for name in ("shop", "SHOP"):
        imsc_sql.maintain(con, name, source="shop", min_count=2, reserve=0, **COLUMNS)
    con.execute(f"set {setting}")
    fill(con, "shop", SECOND, first_key=11)
    imsc_sql.maintain(con, "shop")
    assert found(con, "shop") == oracle.frequent(f"{FIRST} {SECOND}".split(), min_count=2)
    assert imsc_sql.verify(con, "shop")

    under_setting = read_all(con)
    con.execute(f"reset {setting.split()[0]}")
    assert under_setting == read_all(con)


@pytest.mark.parametrize("setting", [setting for setting in SETTINGS if "collation" not in setting])
def test_a_setting_changes_nothing_in_the_pure_sql_edition(setting):
    def answers(*preparation):
        with duckdb.connect() as con:
            for statement in [*preparation, macros()]:
                con.execute(statement)
            fill(con, "history", FIRST)
            fill(con, "news", SECOND, first_key=11)
            con.execute("create table old as from imsc.mine('history', 0.3)")
            calls = ["maintained('old', 'history', 'news', 0.3, 0.25)", "rules_of('old')"]
            return [con.execute(f"from imsc.{call}").fetchall() for call in calls]

    assert answers(f"set {setting}") == answers()


@pytest.mark.parametrize("collations", [("", "collate nocase"), ("collate nocase", "")])
def test_keys_and_items_are_taken_as_written_under_any_collation(con, collations):
    for collation in collations:
        con.execute(
            f"create or replace table shop (basket text {collation}, item text {collation})"
        )
        con.execute("insert into shop values ('k', 'a'), ('K', 'A'), ('K', 'b')")
        imsc_sql.maintain(con, "shop", min_count=1, **COLUMNS)
        assert found(con, "shop") == counts("a:1 A:1 b:1 Ab:1")
    imsc_sql.maintain(con, "shop", increment="select 'k' as basket, 'B' collate nocase as item")
    assert found(con, "shop") == counts("a:1 A:1 b:1 B:1 Ab:1 Ba:1")
