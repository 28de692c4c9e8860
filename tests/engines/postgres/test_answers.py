"""The readers that count in baskets, as psql sees them."""

import pytest

import imsc_sql
from tests.conformance import test_answers as shared
from tests.conformance.backends import lines
from tests.engines.postgres.test_functions import call

pytestmark = pytest.mark.postgres


class Shop(shared.Shop):
    def check(self, expected, named_columns, reader, *given, **named):
        """A function has no labels, its key is text, and a cart's other columns are one."""
        key = {"baskets": str, "recommend_for": lambda basket: {"basket": basket}}.get(reader)
        rows = [(key(row[0]), *row[1:]) if key else row for row in expected]
        super().check(rows, [], reader, *given, **named)


def test_the_functions_equal_brute_force_and_the_views_have_labels(db):
    shop = Shop(db, lambda reader, *a, **n: call(db, reader, "sales", *a, **n).fetchall())
    shop.change()
    shop.change()
    db.con.execute("create table asked (antecedent text[], consequent text[])")
    for left, right in shared.RULES:
        db.con.execute("insert into asked values (%s, %s)", [list(left), list(right)])
    db.con.execute(f"create table carts as {shared.CARTS.format(list='array_agg')}")
    shared.check_counting(shop, "store", "asked")
    shared.check_advice(shop, "carts")
    shared.check_filters(shop)
    for items, labels in db.con.execute("select items, labels from imsc.sales_itemsets"):
        assert labels == shared.label(items)


def test_the_functions_read_a_bare_model(db):
    import psycopg

    db.put("sales", lines(shared.planted(1)))
    imsc_sql.maintain(db.con, "sales", min_count=20)
    rule = {"antecedent": ["a"], "consequent": ["b"]}
    for reader, named in [("highlights", {}), ("measure", rule), ("related", {"items": ["x"]})]:
        expected = getattr(imsc_sql, reader)(db.con, "sales", **named).fetchall()
        assert call(db, reader, "sales", **named).fetchall() == expected != []
    with pytest.raises(psycopg.errors.InvalidParameterValue, match="has no dates"):
        call(db, "measure", "sales", **rule, per="day")


def test_a_function_with_fewer_parameters_hands_over_its_grants_and_its_callers(db):
    imsc_sql.maintain(db.con, "sales", min_count=2)
    db.con.execute("""
        drop function imsc.itemsets;
        create function imsc.itemsets(name text, kind text default 'all')
        returns setof imsc.itemsets_row language plpgsql as 'begin end';
        revoke all on function imsc.itemsets from public;
        grant execute on function imsc.itemsets to pg_monitor;
        create view mine as select * from imsc.itemsets('sales');
    """)
    grants = "select proacl from pg_proc where oid = cast('imsc.itemsets' as regproc)"
    granted = db.con.execute(grants).fetchall()
    imsc_sql.maintain(db.con, "other", source="sales", min_count=2)
    assert db.con.execute(grants).fetchall() == granted
    expected = imsc_sql.itemsets(db.con, "sales").fetchall()
    assert call(db, "itemsets", "sales").fetchall() == expected != []
    assert db.con.execute("table mine").fetchall() == expected
