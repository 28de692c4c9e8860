"""imsc.maintain(), installed by a superuser and called by an ordinary role."""

import inspect
import sys

import pytest

import imsc_sql
from imsc_sql import ImscError
from imsc_sql.sql_api import plpython
from tests.engines.postgres.server import ANALYST, SUPERUSER
from tests.engines.postgres.support import during_load
from tests.pages import run_command
from tests.support import counts

pytestmark = pytest.mark.postgres


def install(db, installation):
    """Installed twice, as after an upgrade."""
    script = "import imsc_sql, psycopg, sys; imsc_sql.load(imsc_sql.load(psycopg.connect(input())))"
    url = db.server.url(db.database, SUPERUSER)
    run_command([sys.executable, "-c", script], installation, url, PYTHONPATH=str(installation))
    db.server.administer(f"grant usage, create on schema imsc to {ANALYST}", db.database)


@pytest.fixture
def installed(db, installation):
    install(db, installation)
    return db


def maintain(db, arguments):
    query = f"select scenario, baskets, itemsets from imsc.maintain({arguments})"
    [run] = db.con.execute(query).fetchall()
    return run


def test_the_command_installs_it(db, installation):
    command = [sys.executable, "-m", "imsc_sql", "install", db.server.url(db.database, SUPERUSER)]
    run_command(command, installation, PYTHONPATH=str(installation))
    with db.connect(user=SUPERUSER) as con:
        run = con.execute("select itemsets from imsc.maintain('sales', min_count => 2)")
        assert run.fetchall() == [(3,)]


def test_an_upgrade_replaces_a_function_with_fewer_options_and_keeps_its_grants(
    installed, installation
):
    db = installed
    db.server.administer(
        "drop function imsc.maintain; "
        "create function imsc.maintain(name text, rebuild boolean default false) "
        "returns setof imsc.maintain_run language sql as 'select null::imsc.maintain_run'; "
        "revoke all on function imsc.maintain from public; "
        f"grant execute on function imsc.maintain to {ANALYST} with grant option",
        db.database,
    )
    grants = "select proacl::text from pg_proc where proname = 'maintain'"
    before = db.con.execute(grants).fetchall()
    command = [sys.executable, "-m", "imsc_sql", "install", db.server.url(db.database, SUPERUSER)]
    run_command(command, installation, PYTHONPATH=str(installation))
    assert db.con.execute(grants).fetchall() == before
    assert maintain(db, "'sales', min_count => 2, lookback => null") == ("mine", 3, 3)


def test_it_takes_plain_sql_values_in_the_callers_transaction(installed):
    db, notes = installed, []
    db.con.add_notice_handler(lambda note: notes.append(note.message_primary))
    assert maintain(db, "'sales', min_support => 0.5") == ("mine", 3, 3)
    with db.con.transaction(force_rollback=True):
        db.con.execute("insert into sales values (4, 'a'), (4, 'c'), (null, 'a')")
        db.con.execute("delete from sales where basket = 1")
        maintain(db, "'sales', min_support => '50%', reserve => 0")
        assert db.found("sales") == counts("a:3 c:2 ac:2")
        assert db.con.execute("show jit").fetchone() == ("on",)
    assert notes == ["Skipped 1 row with a NULL basket."]

    maintain(db, "'sales', basket => array['basket'], item => 'item', exclude => array['a', ',']")
    assert db.found("sales") == counts("b:2")
    assert maintain(db, "'sales'") == ("unchanged", 3, 1)
    assert maintain(db, "'sales', exclude => null, min_count => 1, max_size => 1") == ("mine", 3, 3)
    assert imsc_sql.maintain(db.con, "sales").scenario == "unchanged"
    assert not db.leftovers()


def test_it_has_only_the_callers_rights_and_opens_no_file(installed):
    import psycopg

    db = installed
    db.server.administer("create table private as table sales", db.database)
    file = db.server.folder / "baskets.csv"
    file.write_text("basket,item\n1,a\n")
    for source, message in [
        ("private", "permission denied for table private"),
        (file, "not available on PostgreSQL"),
        (file.with_name("*.csv"), "not available on PostgreSQL"),
        (file.with_name("missing.csv"), "not available on PostgreSQL"),
        ("PG_VERSION", "no table 'PG_VERSION'"),  # A file in the server's working folder.
    ]:
        for argument in ("source", "increment"):
            with pytest.raises(psycopg.Error, match=message):
                maintain(db, f"'m', {argument} => '{source}', min_count => 1")


def test_it_sees_a_load_that_it_waited_for_or_asks_for_a_new_transaction(installed):
    import psycopg

    db = installed
    db.con.execute("create view shown as table sales")
    load = "truncate sales; insert into sales values (1, 'x'), (2, 'x')"
    call = "select from imsc.maintain('shown', min_count => 2)"
    with db.connect() as con:
        during_load(db, load, lambda: con.execute(call))
        assert db.found("shown") == counts("x:2")
        con.execute("set default_transaction_isolation = 'repeatable read'")
        with pytest.raises(psycopg.errors.SerializationFailure, match="new transaction"):
            during_load(db, load, lambda: con.execute(call))
    assert db.found("shown") == counts("x:2")


def test_it_reads_a_domain_as_a_client_does(installed):
    db = installed
    db.con.execute("create domain id as integer; alter table sales alter basket type id")
    maintain(db, "'sales', min_count => 2")
    assert imsc_sql.maintain(db.con, "sales").scenario == "unchanged"


def test_a_function_that_the_last_release_installed_works_and_can_be_renewed(db, installation):
    names = (
        "source increment basket item layout min_support min_count max_size exclude watermark "
        "event_time keep_last reserve max_itemsets separator date_format"
    )
    options = names.split()
    parameters = [f"{name} imsc.maintain_argument default '<as remembered>'" for name in options]
    install(db, installation)
    db.server.administer(
        f"""drop function imsc.maintain;
        create function imsc.maintain(
            name text, {", ".join(parameters)}, rebuild boolean default false
        )
        returns setof imsc.maintain_run language plpython3u as $$
            import sys
            sys.path.append({str(installation)!r})
            from imsc_sql.calls import plpython
            return plpython.call(plpy, dict(zip({["name", *options, "rebuild"]}, args)))
        $$""",
        db.database,
    )
    assert maintain(db, "'sales', min_count => 2, exclude => array['c']") == ("mine", 3, 3)
    install(db, installation)
    assert maintain(db, "'sales'") == ("unchanged", 3, 3)


def test_installing_says_what_is_missing_and_leaves_nothing(db, monkeypatch):
    with pytest.raises(ImscError, match="Only a superuser"):
        imsc_sql.load(db.con)
    monkeypatch.setattr(plpython, "_package_folders", dict)  # As for a server elsewhere.
    with (
        db.connect(user=SUPERUSER) as con,
        pytest.raises(ImscError, match="cannot import imsc_sql"),
    ):
        imsc_sql.load(con)
    assert db.con.execute("select to_regnamespace('imsc')").fetchone() == (None,)


def test_it_has_every_option_that_is_not_about_files():
    about_files = {"delimiter", "encoding", "header", "null_values", "skip_rows", "sheet"}
    options = set(inspect.signature(imsc_sql.maintain).parameters) - about_files
    assert options == {"con", "name", *plpython.OPTIONS}


def test_it_takes_an_item_table_and_details(installed):
    db = installed
    db.con.execute("create table shelves as select 'a' as sku, 'Apple' as title, 'fruit' as aisle")
    maintain(
        db,
        "'m', source => 'select *, 1 as store, 2 as price from sales', top_itemsets => 1, "
        "item_table => 'shelves', item_key => 'sku', label => 'title', groups => array['aisle'], "
        "dimensions => array['store'], value => 'price'",
    )
    described = imsc_sql.describe(db.con, "m")
    options = ("top_itemsets", "label", "groups", "dimensions", "value")
    assert [described[name] for name in options] == [1, "title", ["aisle"], ["store"], "price"]


def test_it_takes_bins_in_each_spelling(installed):
    db = installed
    db.con.execute("create table ages as select 20 as age, 'x' as note union select 50, 'y'")
    spellings = ["array[30, 45]", "'age=30,45'", "array['age=30,45']", """'{"age": [30, 45]}'"""]
    for place, bins in enumerate(spellings):
        options = f"layout => 'categorical', columns => array['age'], bins => {bins}"
        maintain(db, f"'m{place}', source => 'ages', min_count => 1, {options}")
        assert sorted(db.found(f"m{place}")) == [("age=[-inf,30)",), ("age=[45,inf)",)]
