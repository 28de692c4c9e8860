"""SQLAlchemy's engines and connections stand for the driver's own."""

from contextlib import closing, contextmanager

import pytest

import imsc_sql
from imsc_sql import ImscError
from tests.conformance.backends.postgres import Backend
from tests.support import counts, found

sqlalchemy = pytest.importorskip("sqlalchemy")

SALES = "create table sales as select * from (values (1, 'a'), (2, 'a')) as rows (basket, item)"


@pytest.fixture(scope="module")
def server():
    with Backend.serving(None) as running:
        yield running


@contextmanager
def pool_at(url):
    pool = sqlalchemy.create_engine(url, pool_size=1, max_overflow=0, pool_timeout=1)
    with pool.begin() as con:
        con.exec_driver_sql(SALES)
    yield pool
    pool.dispose()


@pytest.fixture(params=["duckdb", pytest.param("postgres", marks=pytest.mark.postgres)])
def pool(request, tmp_path):
    if request.param == "duckdb":
        with pool_at(f"duckdb:///{tmp_path / 'shop.duckdb'}") as made:
            yield made
    else:
        with (
            closing(Backend(request.getfixturevalue("server"))) as db,
            pool_at(db.url.replace("postgresql:", "postgresql+psycopg:")) as made,
        ):
            yield made


def test_an_engine_commits_and_gets_its_connection_back(pool):
    imsc_sql.maintain(pool, "sales", min_count=2)
    results = [imsc_sql.itemsets(pool, "sales") for _ in range(2)]
    with pytest.raises(ImscError, match="no model"):
        imsc_sql.rules(pool, "missing")
    assert pool.pool.checkedout() == 0
    assert [result.fetchall() for result in results] == [[(["a"], 1, 2, 1)]] * 2
    with pool.connect() as con:
        assert con.exec_driver_sql("select count from imsc.itemsets('sales')").all() == [(2,)]


def test_a_connection_commits_only_outside_a_transaction(pool):
    with pool.connect() as con:
        imsc_sql.maintain(con, "sales", min_count=2)
        con.rollback()
        con.begin()
        imsc_sql.maintain(con, "sales", min_count=3)  # The driver has yet to begin.
        con.exec_driver_sql("insert into sales values (3, 'a')")
        imsc_sql.maintain(con, "sales")
        assert found(con, "sales") == counts("a:3")
        con.rollback()
    assert found(pool, "sales") == counts("a:2")
    with pytest.raises(ImscError, match="closed"):
        imsc_sql.models(con)


def test_maintain_is_not_loaded_into_a_pool_of_duckdb_connections():
    with pytest.raises(ImscError, match=r"duckdb\.connect"):
        imsc_sql.load(sqlalchemy.create_engine("duckdb:///:memory:"))


def test_a_session_and_another_database_are_told_what_to_pass():
    from sqlalchemy.orm import Session

    with pytest.raises(ImscError, match=r"session\.connection\(\)"):
        imsc_sql.models(Session())
    with pytest.raises(ImscError, match=r"through sqlite.*duckdb://"):
        imsc_sql.models(sqlalchemy.create_engine("sqlite://"))


@pytest.mark.postgres
def test_psycopg2_and_a_failed_login_are_told_what_to_do(server):
    import psycopg2

    url = server.url("postgres")
    with closing(psycopg2.connect(url)) as con, pytest.raises(ImscError, match="psycopg 3"):
        imsc_sql.models(con)
    for driver, database, message in [
        ("psycopg2", "postgres", r"postgresql\+psycopg://"),
        ("psycopg", "missing", "could not connect.*missing"),
    ]:
        url = server.url(database).replace("postgresql:", f"postgresql+{driver}:")
        with pytest.raises(ImscError, match=message):
            imsc_sql.models(sqlalchemy.create_engine(url))
