"""The Quest generator."""

import subprocess
import sys

import duckdb
import pytest

import imsc_sql
from imsc_sql import ImscError, generate


def test_baskets_are_numbered_in_order_and_none_is_empty(con):
    rows = generate(con, 30_000, items=200).fetchall()
    assert rows == sorted(set(rows))
    assert {basket for basket, _ in rows} == set(range(1, 30_001))
    assert {item for _, item in rows} <= set(range(1, 201))


def test_a_short_run_is_the_start_of_a_long_one(con):
    long = generate(con, 60_000)
    for baskets in (0, 1, 25_001):
        assert generate(con, baskets).fetchall() == long.filter(f"basket <= {baskets}").fetchall()


def test_the_seed_decides_the_rows(con):
    first = generate(con, 50, seed=1)
    rows = first.fetchall()
    assert generate(con, 50, seed=2).fetchall() != rows
    assert generate(con, 50, seed=1).fetchall() == rows
    assert first.order("basket, item").fetchall() == rows


@pytest.mark.parametrize(("basket_size", "pattern_size"), [(5, 2), (10, 4), (20, 6)])
def test_baskets_have_the_mean_size_asked_for(con, basket_size, pattern_size):
    rows = generate(con, 5000, basket_size=basket_size, pattern_size=pattern_size)
    assert len(rows) / 5000 == pytest.approx(basket_size, rel=0.05)


@pytest.mark.slow
def test_the_smallest_shape_works(con):
    rows = generate(con, 2, basket_size=1, pattern_size=1, items=1, patterns=1)
    assert rows.fetchall() == [(1, 1), (2, 1)]


@pytest.mark.slow
def test_t10_i4_has_about_as_many_itemsets_as_the_published_file(con):
    generate(con, 100_000).to_table("quest")
    run = imsc_sql.maintain(con, "quest", min_support=0.001)
    assert run.itemsets == pytest.approx(27_532, rel=0.15)


@pytest.mark.parametrize(
    "bad",
    [
        {"baskets": -1},
        {"baskets": 2.5},
        {"baskets": "many"},
        {"baskets": True},
        {"basket_size": 0},
        {"pattern_size": None},
        {"items": 9},
        {"patterns": 10**12},
        {"seed": -1},
    ],
)
def test_a_bad_argument_is_named(con, bad):
    (name,) = bad
    with pytest.raises(ImscError, match=name):
        generate(con, **{"baskets": 10} | bad)


def test_it_needs_a_connection():
    with pytest.raises(ImscError, match="first argument"):
        generate("shop.duckdb", 10)


def test_it_works_on_a_read_only_database_and_inside_a_transaction(tmp_path):
    duckdb.connect(tmp_path / "shop.duckdb").close()
    with duckdb.connect(tmp_path / "shop.duckdb", read_only=True) as con:
        con.begin()
        assert generate(con, 7).max("basket").fetchall() == [(7,)]
        con.commit()


@pytest.mark.slow
def test_it_needs_neither_pandas_nor_pyarrow():
    script = (
        "import sys; sys.modules.update(pandas=None, pyarrow=None); import duckdb, imsc_sql; "
        "con = duckdb.connect(); print(imsc_sql.generate(con, 3).max('basket').fetchall())"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[(3,)]\n"
