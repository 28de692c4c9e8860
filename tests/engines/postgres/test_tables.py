"""PostgreSQL's own types, names and privileges."""

from decimal import Decimal

import pytest

import imsc_sql
from imsc_sql import ImscError
from tests.conformance.backends import LINES, lines
from tests.engines.postgres.server import ANALYST
from tests.support import counts

pytestmark = pytest.mark.postgres

COLUMNS = {"basket": "basket", "item": "item"}


@pytest.mark.parametrize(
    ("key", "item", "values"),
    [
        ("cast(md5(cast(n as text)) as uuid)", 'varchar(5) collate "und-x-icu"', ["B", "a"]),
        ("timestamptz '2026-01-01' + n * interval '1 day'", "char(2)", ["B ", "a "]),
        ("n / 3::float8", "numeric(4, 1)", [Decimal("2.5"), Decimal("10.0")]),
        ("n::smallint", "size", ["small", "large"]),
    ],
    ids=["uuid", "timestamp", "float", "enum"],
)
def test_keys_and_items_of_other_types(db, key, item, values):
    db.con.execute("create type size as enum ('small', 'large')")
    db.con.execute(
        f"create table typed as select {key} as basket from (select 0 as n) as n limit 0"
    )
    db.con.execute(f"alter table typed add item {item}")
    for first, last in [(1, 2), (3, 7)]:
        for value in values:
            db.con.execute(
                f"insert into typed select {key}, '{value}' from generate_series({first}, {last}) n"
            )
        run = imsc_sql.maintain(db.con, "typed", min_count=2, **COLUMNS)
    assert (run.added, run.removed, run.itemsets) == (5, 0, 3)
    assert imsc_sql.verify(db.con, "typed")
    rule = imsc_sql.rules(db.con, "typed", antecedent=values[0])
    assert db.con.execute(f"select consequent[1] from ({rule.sql}) as r").fetchall() == [
        (values[1],)
    ]
    pair = db.con.execute("select items[1], items[2] from imsc.typed_itemsets where size = 2")
    assert list(pair.fetchone()) == values


def test_a_long_value_is_not_cut_down_to_match_a_short_item(db):
    db.put("sales", lines("ab ab"), LINES | {"item": "varchar(1)"})
    imsc_sql.maintain(db.con, "sales", min_count=2, exclude=["bb"])
    assert db.found("sales") == counts("a:2 b:2 ab:2")
    assert imsc_sql.itemsets(db.con, "sales", contains="aa").fetchall() == []


def test_array_columns_and_python_lists(db):
    columns = {"basket": "integer", "item": "text[]"}
    db.put("carts", [(1, ["a", "b"]), (2, ["b", "a", None]), (3, []), (4, None)], columns)
    assert imsc_sql.maintain(db.con, "carts", min_count=2, **COLUMNS).baskets == 4
    imsc_sql.maintain(db.con, "carts", increment=[["a", "it's\\"], ["it's\\"]])
    assert db.found("carts") == counts("a:3 b:2 ab:2") | {("it's\\",): 2}


def test_two_baskets_swapping_items_is_noticed(db):
    db.put("sales", lines("ab ab cd"))
    imsc_sql.maintain(db.con, "sales", min_count=2)
    db.put("sales", lines("ab ad cb"))
    assert imsc_sql.maintain(db.con, "sales").removed == 2


def test_a_watermark_means_the_same_under_any_date_style_and_zone(db):
    db.con.execute("alter table sales add at timestamptz default '2026-01-02 12:00+00'")
    with db.connect(options="-c datestyle=SQL,DMY -c timezone=America/Denver") as other:
        imsc_sql.maintain(other, "sales", min_count=2, watermark="at", **COLUMNS)
    db.con.execute("insert into sales values (4, 'c')")
    assert imsc_sql.maintain(db.con, "sales").added == 1


def test_times_in_text_keep_their_offsets_and_are_never_guessed(db):
    rows = [
        (1, "a", "2026-01-02T14:00:00+05:00"),
        (2, "b", "2026-01-02 10:30"),
        (3, "c", "2026-01-02"),
    ]
    db.put("sales", rows, LINES | {"at": "text"})
    imsc_sql.maintain(db.con, "sales", min_count=1, event_time="at", keep_last="1 hour", **COLUMNS)
    assert db.found("sales") == counts("b:1")
    db.con.execute("insert into sales values (4, 'd', '3/1/2026')")
    with pytest.raises(ImscError, match="3/1/2026"):
        imsc_sql.maintain(db.con, "sales")


def test_tables_are_found_as_sql_would_find_them(db):
    db.con.execute("""create schema shop; create view shop."Order Lines" as table sales""")
    db.con.execute("create table lines as table sales")  # Also the name of a step in a query.
    for source in ("Sales", 'shop."Order Lines"', f"{db.database}.public.sales", "lines"):
        assert imsc_sql.maintain(db.con, "m", source=source, min_count=2).itemsets == 3
    for source in ("elsewhere.public.sales", "a.b.c.d"):
        with pytest.raises(ImscError, match=r"no table.*'shop.Order Lines'"):
            imsc_sql.maintain(db.con, "m", source=source)


def test_users_views_outlive_a_rebuild_and_are_never_dropped(db):
    imsc_sql.maintain(db.con, "sales", min_count=2)
    db.con.execute("create view dashboard as select * from imsc.sales_itemsets")
    imsc_sql.maintain(db.con, "sales", min_count=3, rebuild=True)
    db.put("numbers", lines([[1]]), LINES | {"item": "integer"})
    with pytest.raises(ImscError, match=r"Drop it first.*dashboard"):
        imsc_sql.maintain(db.con, "sales", source="numbers", **COLUMNS)
    with pytest.raises(ImscError, match=r"Drop it first.*dashboard"):
        imsc_sql.drop(db.con, "sales")
    assert db.con.execute("select items from dashboard").fetchall() == [(["a"],)]


def test_a_users_function_in_the_schema_is_not_replaced(db):
    db.con.execute("create schema imsc; create function imsc.runs(text) returns int return 7")
    with pytest.raises(ImscError, match="'runs'"):
        imsc_sql.maintain(db.con, "sales", min_count=2)
    assert db.con.execute("select imsc.runs('x')").fetchone() == (7,)


def test_a_role_that_cannot_create_schemas_needs_only_the_schema(db):
    db.server.administer(f"revoke create on database {db.database} from {ANALYST}")
    with pytest.raises(ImscError, match=r"^PostgreSQL said: permission denied for database.*Priv"):
        imsc_sql.maintain(db.con, "sales", min_count=2)
    db.server.administer(f"create schema imsc authorization {ANALYST}", db.database)
    assert imsc_sql.maintain(db.con, "sales", min_count=2).itemsets == 3


def test_refreshes_work_where_all_tables_are_published(db):
    db.server.administer("create publication capture for all tables", db.database)
    imsc_sql.maintain(db.con, "sales", min_count=2)
    db.con.execute("insert into sales values (3, 'b')")
    assert imsc_sql.maintain(db.con, "sales").removed == 1


def test_a_usual_refresh_scans_neither_the_source_nor_the_stored_baskets(db):
    rows = "select n / 2, n % 2 from generate_series({}, {}) as n".format
    db.con.execute(f"create table big (basket, item) as {rows(0, 39_999)}")
    db.con.execute("create index on big (basket); analyze big")
    imsc_sql.maintain(db.con, "big", min_support=0.5, watermark="basket", **COLUMNS)
    db.con.execute(f"insert into big {rows(40_000, 40_199)}")
    with db.connect() as con, con.transaction():
        assert imsc_sql.maintain(con, "big").added == 100
        read = con.execute(
            "select seq_tup_read + idx_tup_fetch from pg_stat_xact_user_tables "
            "where relname = 'big' or relname like '%baskets'"
        ).fetchall()
    assert len(read) == 2
    assert max(read) < (2000,)


def test_a_watermark_never_mixes_two_tables_of_one_name(db):
    imsc_sql.maintain(db.con, "sales", min_count=1, watermark="basket", **COLUMNS)
    db.con.execute("create schema north")
    db.con.execute("create table north.sales as select 1 as basket, text 'z' as item")
    db.con.execute("set search_path to north")
    imsc_sql.maintain(db.con, "sales")
    assert db.found("sales") == counts("z:1")


@pytest.mark.parametrize("kind", ["real", "numeric(5, 1)"])
def test_a_watermark_of_nan_hides_no_later_row(db, kind):
    db.con.execute(f"alter table sales add mark {kind} default 1")
    db.con.execute("update sales set mark = 'NaN' where basket = 1")
    imsc_sql.maintain(db.con, "sales", min_count=3, watermark="mark", **COLUMNS)
    db.con.execute("insert into sales values (4, 'a', 2)")
    imsc_sql.maintain(db.con, "sales")
    assert db.found("sales") == counts("a:4")


def test_an_increment_finds_its_baskets_under_another_collation(db):
    for table, collation, rows in [
        ("first", "default", "('B', 'x'), ('a', 'x')"),
        ("more", "und-x-icu", "('B', 'y')"),
    ]:
        db.con.execute(f'create table {table} (basket text collate "{collation}", item text)')
        db.con.execute(f"insert into {table} values {rows}")
    imsc_sql.maintain(db.con, "first", min_count=1)
    assert imsc_sql.maintain(db.con, "first", increment="more").baskets == 2
