"""What administrators do around a model: grants, dumps, and the server's limits and settings."""

from contextlib import closing

import pytest

import imsc_sql
from imsc_sql import ImscError
from imsc_sql.engines import engine_for
from imsc_sql.store import catalog
from imsc_sql.store.model import Model
from imsc_sql.templates import Step
from tests.conformance.backends import LINES, lines
from tests.conformance.backends.postgres import Backend
from tests.engines.postgres.server import ANALYST, SUPERUSER, program
from tests.pages import run_command
from tests.support import counts

pytestmark = pytest.mark.postgres

OPTIONS = {"basket": "basket", "item": "item", "min_count": 2}
READER = "pg_monitor"  # Any role will do.


def access(db):
    """The owner and the grants of each table and view of the schema, and of their columns."""
    rows = db.con.execute("""
        select relname, relowner::regrole::text,
            array(select unnest(coalesce(relacl, acldefault('r', relowner)))::text order by 1),
            array(
                select attname || attacl::text from pg_attribute
                where attrelid = oid and attacl is not null
            )
        from pg_class where relnamespace = 'imsc'::regnamespace and relkind in ('r', 'v')
    """)
    return {name: rest for name, *rest in rows}


def test_new_types_keep_owners_and_grants(db):
    imsc_sql.maintain(db.con, "sales", **OPTIONS)
    db.con.execute(f"""
        grant select on all tables in schema imsc to {READER} with grant option;
        grant select (items) on imsc.sales_itemsets to public""")
    before = access(db)
    db.put("numbers", lines([[1, 2]] * 2), {"basket": "bigint", "item": "integer"})
    with db.connect(user=SUPERUSER) as admin:
        admin.execute("alter default privileges grant select on tables to public")
        imsc_sql.maintain(admin, "sales", source="numbers", **OPTIONS)
    assert access(db) == before
    assert db.con.execute("select max(items) from imsc.sales_itemsets").fetchone() == ([2],)


def test_a_table_that_a_model_gains_has_the_grants_that_all_its_others_have(db):
    imsc_sql.maintain(db.con, "sales", **OPTIONS)
    table = Model("sales").table
    db.con.execute(f"""
        grant select on all tables in schema imsc to {READER};
        grant select on imsc.{table("state")} to public""")
    with db.connect(user=SUPERUSER) as admin, (engine := engine_for(admin)).writing("sales"):
        engine.replace(table("more"), Step("rows", "select 1 as number"))
    assert access(db)[table("more")] == access(db)[table("baskets")]


def test_a_type_is_found_under_any_search_path(db):
    db.con.execute("""
        create schema "Shop"; set search_path to "Shop";
        create type size as enum ('a', 'b', 'c');
        create table sized as select basket, item::size from public.sales""")
    imsc_sql.maintain(db.con, "m", source='"Shop".sized', **OPTIONS)
    with db.connect() as con:
        assert len(imsc_sql.itemsets(con, "m", contains="b").fetchall()) == 2
        assert con.execute("select from imsc.itemsets('m', contains => '{b}')").rowcount == 2
        assert imsc_sql.maintain(con, "m").scenario == "unchanged"


def test_a_type_that_format_1_stored_without_its_schema_is_the_same_type(db):
    db.con.execute("create type size as enum ('a', 'b', 'c')")
    db.con.execute("alter table sales alter item type size using item::size")
    imsc_sql.maintain(db.con, "sales", **OPTIONS)
    state = f"imsc.{Model('sales').table('state')}"
    db.con.execute(f"update {state} set document = replace(document, 'public.size', 'size')")
    engine = engine_for(db.con)
    stored = catalog.load(engine, "sales")
    assert stored.holdings.item_type == "size"
    holdings = catalog._with_full_types(engine, stored).holdings
    assert (holdings.key_types, holdings.item_type) == (["integer"], "public.size")


def test_text_that_ignores_case_is_still_text(db):
    db.con.execute("create extension citext")
    db.put("sales", [(1, "a,b"), (2, "a,b")], LINES | {"item": "citext"})
    assert imsc_sql.maintain(db.con, "sales", separator=",", **OPTIONS).itemsets == 3


def test_a_dump_without_comments_is_still_ours(db, tmp_path):
    imsc_sql.maintain(db.con, "sales", **OPTIONS)
    dump = run_command([program("pg_dump"), "--no-comments", db.url], tmp_path)
    with closing(Backend(db.server)) as copy:
        run_command([program("psql"), "-X", "-v", "ON_ERROR_STOP=1", copy.url], tmp_path, dump)
        assert imsc_sql.maintain(copy.con, "second", source="sales", **OPTIONS).itemsets == 3
        copy.put("sales", lines([[1], [1]]), LINES | {"item": "integer"})
        imsc_sql.maintain(copy.con, "sales")
        assert copy.con.execute("select items from imsc.sales_itemsets").fetchall() == [([1],)]


def test_a_transaction_that_has_run_out_of_locks_is_told_to_commit(db):
    imsc_sql.maintain(db.con, "sales", **OPTIONS)
    with db.connect() as con, con.transaction():
        # As the scratch tables of some hundreds of runs would.
        con.execute("""do $$ declare taken int := 0; begin
            loop perform pg_advisory_lock(taken); taken := taken + 1; end loop;
        exception when out_of_memory then
            perform pg_advisory_unlock(key) from generate_series(0, 20) as key;
        end $$""")
        with pytest.raises(ImscError, match=r"^[^:]*Commit.*max_locks_per_transaction"):
            imsc_sql.maintain(con, "sales", rebuild=True)
        con.execute("select pg_advisory_unlock_all()")


@pytest.mark.parametrize(
    "setting", ["array_nulls=off", "quote_all_identifiers=on", "intervalstyle=sql_standard"]
)
def test_a_sessions_settings_change_nothing(db, setting):
    rows = [("-1 day -1 hour", ["a"]), ("-1 day +1 hour", ["a"]), ("2 days", []), ("3 days", [])]
    db.put("carts", rows, {"basket": "interval", "item": "text[]"})
    with db.connect(options=f"-c {setting}") as con:
        imsc_sql.maintain(con, "carts", **OPTIONS)
    assert db.found("carts") == counts("a:2")
    assert imsc_sql.maintain(db.con, "carts").scenario == "unchanged"


def test_a_database_without_an_encoding_is_read_as_utf8(server, tmp_path):
    server.administer(
        f"create database bytes owner {ANALYST} template template0 encoding sql_ascii"
    )
    with server.connect("bytes") as con:
        con.execute("create table sales (basket, item) as values (1, 'tea'), (2, 'tea')")
        with pytest.raises(ImscError, match="client_encoding"):
            imsc_sql.maintain(con, "sales", **OPTIONS)
    command = 'imsc maintain "$URL" sales --min-count 2 && imsc itemsets "$URL" sales'
    assert "tea" in run_command(["bash", "-c", command], tmp_path, URL=server.url("bytes"))
