"""The readers as psql sees them."""

import pytest

import imsc_sql
from tests.conformance.backends import LINES, lines
from tests.conformance.test_readers import READINGS, maintain_shop

pytestmark = pytest.mark.postgres


def call(db, reader, *positional, **named):
    from psycopg import ClientCursor

    arguments = ["%s"] * len(positional) + [f"{name} => %s" for name in named]
    # As in psql, values arrive as literals; a list stands as '{a,b}'.
    values = [
        [value] if name in {"contains", "consequent"} and isinstance(value, str) else value
        for name, value in named.items()
    ]
    query = f"select * from imsc.{reader}({', '.join(arguments)})"
    return ClientCursor(db.con).execute(query, [*positional, *values])


def test_functions_and_views_give_what_python_gives(db):
    maintain_shop(db)
    odd_name = "It's 100% <views> \\ 模型"
    imsc_sql.maintain(db.con, odd_name, source="sales", min_count=30)
    readings = [(reader, ["sales"], arguments) for reader, arguments in READINGS]
    for reader, names, arguments in [*readings, ("runs", [odd_name], {}), ("models", [], {})]:
        expected = getattr(imsc_sql, reader)(db.con, *names, **arguments)
        cursor = call(db, reader, *names, **arguments)
        assert [column.name for column in cursor.description] == expected.columns
        assert sorted(cursor) == sorted(expected), (reader, arguments)
        if names:
            assert call(db, reader, *names, **arguments).fetchall() == expected.fetchall()
    every_rule = imsc_sql.rules(db.con, "sales", min_confidence=None).fetchall()
    assert db.con.execute("table imsc.sales_rules").fetchall() == every_rule


def test_functions_give_items_as_text_and_views_in_their_own_type(db):
    db.put("sales", lines([[10, 2]] * 2), LINES | {"item": "integer"})
    imsc_sql.maintain(db.con, "sales", basket="basket", item="item", min_count=2)
    query = "select items from imsc.itemsets('sales', contains => '{10,2}')"
    assert db.con.execute(query).fetchall() == [(["2", "10"],)]
    query = "select items from imsc.sales_itemsets where size = 2"
    assert db.con.execute(query).fetchall() == [([2, 10],)]


def test_bad_arguments_are_refused_by_name(db):
    import psycopg

    imsc_sql.maintain(db.con, "sales", min_count=2)
    for reader, name, arguments, message in [
        ("runs", "sails", {}, "no model named 'sails'.*'sales'"),
        ("itemsets", "sales", {"kind": "big"}, "kind must be one of all.*not 'big'"),
        ("itemsets", "sales", {"top": 0}, "top must be a whole number"),
        ("rules", "sales", {"min_confidence": 50}, "min_confidence must be from 0 to 1"),
        ("rules", "sales", {"consequent": ["a", "b"]}, "Raise max_consequent"),
        ("rules", "sales", {"max_candidates": 1}, "2 candidate rules"),
        ("changes", "sales", {"run": 2}, "no changes for run 2"),
    ]:
        with pytest.raises(psycopg.errors.InvalidParameterValue, match=message):
            call(db, reader, name, **arguments)


def test_dropping_the_last_model_leaves_no_table_or_view(db):
    imsc_sql.maintain(db.con, "sales", min_count=2)
    imsc_sql.drop(db.con, "sales")
    tables = "select from information_schema.tables where table_schema = 'imsc'"
    assert db.con.execute(tables).rowcount == 0
    assert call(db, "models").fetchall() == []
