"""The pure-SQL edition."""

import json
import random
from fractions import Fraction
from math import ceil

import duckdb
import pytest

import imsc_sql
from imsc_sql.sql_api.standalone import macros
from tests import oracle
from tests.pages import run_command
from tests.support import DATA, counts, fill, found, needs_data

pytestmark = pytest.mark.slow

HISTORY = "A A D AB AC CD ABC ABC BCD ABCD"


@pytest.fixture(scope="module")
def installed():
    with duckdb.connect() as connection:
        connection.execute(macros())
        yield connection


@pytest.fixture
def db(installed):
    """The macros, and a transaction that is rolled back."""
    installed.begin()
    yield installed
    installed.rollback()


def itemsets(con, call):
    rows = con.execute(f"select items, count from {call}").fetchall()
    result = {tuple(items): count for items, count in rows}
    assert len(result) == len(rows)
    return result


def store(con, table, baskets, first_key=1):
    """Baskets of whole numbers and NULLs."""
    rows = [{"b": key, "i": item} for key, items in enumerate(baskets, first_key) for item in items]
    con.execute(
        f"create or replace table {table} as select line.b as basket, line.i as item "
        """from (select unnest(from_json(?, '[{"b": "int", "i": "int"}]')) as line)""",
        [json.dumps(rows)],
    )


def prepare(con, increment, old_support):
    fill(con, "history", HISTORY)
    fill(con, "increment", increment, first_key=11)
    con.execute(f"create table old as from imsc.mine('history', {old_support})")


@pytest.mark.parametrize(
    ("old", "increment", "new", "expected"),
    [
        (0.30, "ABD BD BCD", 0.35, "A:8 B:8 C:7 D:7 AB:5 BC:5 BD:5"),
        (0.50, "AB BC C", 0.25, "A:8 B:7 C:8 D:4 AB:5 AC:4 BC:5"),
        (0.30, "AB BC C", 0.40, "A:8 B:7 C:8"),
        (0.25, "BD", 0.25, "A:7 B:6 C:6 D:5 AB:4 AC:4 BC:4 BD:3 CD:3 ABC:3"),
    ],
)
def test_the_cases_of_the_paper(db, old, increment, new, expected):
    prepare(db, increment, old)
    call = f"imsc.maintained('old', 'history', 'increment', {old}, {new})"
    assert itemsets(db, call) == counts(expected)


@pytest.mark.parametrize(
    "seeds",
    [range(1), pytest.param(range(1, 5), marks=pytest.mark.exhaustive)],
    ids=["quick", "long"],
)
def test_any_steps_equal_brute_force(db, seeds):
    scenarios = set()
    for seed in seeds:
        rng = random.Random(seed)

        def draw(count, rng=rng):
            items = [None, *range(rng.randint(4, 8))]
            return [rng.choices(items, k=rng.randint(1, 9)) for _ in range(count)]

        baskets, support = draw(rng.randint(0, 30)), "0.3"
        store(db, "history", baskets)
        db.execute(f"create or replace table old as from imsc.mine('history', {support})")
        assert itemsets(db, "old") == oracle.frequent(baskets, support)
        for _ in range(8):
            added, new = draw(rng.choice([0, 1, 5, 20])), f"0.{rng.randint(5, 40):02}"
            store(db, "increment", added, first_key=len(baskets) + 1)
            db.execute(
                "create or replace table old as "
                f"from imsc.maintained('old', 'history', 'increment', {support}, {new})"
            )
            db.execute("insert into history from increment")
            ceiling = ceil(Fraction(support) * len(baskets)) - 1
            baskets, support = baskets + added, new
            cpt = oracle.least_count(len(baskets), new) - ceiling
            scenarios.add(2 if cpt <= 0 else 1 if cpt <= len(added) else 3)
            assert itemsets(db, "old") == oracle.frequent(baskets, new)
    assert scenarios == {1, 2, 3}


@pytest.mark.parametrize("new", ["0.12", "0.05"])
def test_counts_that_span_many_words(db, new):
    def basket(key):
        return [0, *(item for item in (2, 3, 5) if key % item == 0 or key > 36_000)]

    baskets = [basket(key) for key in range(1, 40_001)]
    store(db, "history", baskets[:35_000])
    store(db, "increment", baskets[35_000:], first_key=35_001)
    db.execute("create table old as from imsc.mine('history', 0.12)")
    call = f"imsc.maintained('old', 'history', 'increment', 0.12, {new})"
    assert itemsets(db, call) == oracle.frequent(baskets, new)


@pytest.mark.parametrize("new", [0.35, 0.1])
def test_old_counts_are_reused(db, new):
    prepare(db, "ABD BD BCD", 0.3)
    db.execute("update old set count = count + 100")
    result = itemsets(db, f"imsc.maintained('old', 'history', 'increment', 0.3, {new})")
    assert (result["A", "B"], result["B", "D"]) == (105, 5)


def test_what_misses_the_cpt_is_not_counted_in_history(db):
    prepare(db, "ABD BD BCD", 0.3)
    db.execute("delete from old where items = ['A', 'B']")
    result = itemsets(db, "imsc.maintained('old', 'history', 'increment', 0.3, 0.35)")
    assert result == counts("A:8 B:8 C:7 D:7 BC:5 BD:5")


def test_the_columns_and_their_order(db):
    db.execute(
        "create table sales as from (values (1, 10), (1, 9), (1, 9), (2, 9), (3, null), (4, 2), "
        "(null, 2)) as lines (basket, item)"
    )
    result = db.execute("from imsc.mine('sales', 0.25)")
    assert [column[0] for column in result.description] == ["items", "size", "count", "support"]
    assert result.fetchall() == [
        ([9], 1, 2, 0.5),
        ([2], 1, 1, 0.25),
        ([10], 1, 1, 0.25),
        ([9, 10], 2, 1, 0.25),
    ]


@pytest.mark.parametrize(
    ("support", "is_frequent"),
    [
        *((text, True) for text in ("0.28", "28e-2", "'28%'", "'7/25'", "1e-7")),
        ("0.28000000000000000001", False),
    ],
)
def test_thresholds_are_exact(db, support, is_frequent):
    fill(db, "sales", "a " * 7 + "b " * 18)
    assert (("a",) in itemsets(db, f"imsc.mine('sales', {support})")) == is_frequent


def test_max_size(db):
    fill(db, "history", ["abcdefghijklmnopqrstuvwxyz0123"] * 2)
    fill(db, "increment", "abcde", first_key=3)
    db.execute("create table old as from imsc.mine('history', 0.5, max_size => 3)")
    assert len(itemsets(db, "old")) == 4525
    call = "imsc.maintained('old', 'history', 'increment', 0.5, 0.5, max_size => 2)"
    assert len(itemsets(db, call)) == 465


@pytest.mark.parametrize("bad", ["0", "2", "-1", "'nan'::double", "null", "'many'", "'101%'"])
@pytest.mark.parametrize(
    ("call", "name"),
    [
        ("mine('history', {})", "min_support"),
        ("maintained('old', 'history', 'increment', {}, 0.3)", "old_support"),
        ("maintained('old', 'history', 'increment', 0.3, {})", "new_support"),
    ],
)
def test_a_bad_threshold_raises_before_any_table_is_read(db, call, name, bad):
    fill(db, "history", "")
    fill(db, "increment", "")
    with pytest.raises(duckdb.Error, match=f"{name} must be above 0 and at most 1"):
        db.execute(f"select count(*) from imsc.{call.format(bad)}").fetchall()


def test_an_increment_may_not_share_baskets_with_history(db):
    prepare(db, "", 0.3)
    fill(db, "increment", "AB", first_key=10)
    with pytest.raises(duckdb.Error, match="Basket 10 is in both"):
        itemsets(db, "imsc.maintained('old', 'history', 'increment', 0.3, 0.3)")


def test_tables_may_be_named_like_the_steps_inside(db):
    fill(db, "walk", HISTORY)
    fill(db, "pairs", "AB BC C", first_key=11)
    db.execute("create table frequent as from imsc.mine('walk', 0.3)")
    call = "imsc.maintained('frequent', 'walk', 'pairs', 0.3, 0.4)"
    assert itemsets(db, call) == counts("A:8 B:7 C:8")
    assert db.execute("from imsc.rules_of('frequent')").fetchall()


def test_rules_equal_those_of_a_stored_model_beside_them(con):
    fill(con, "history", HISTORY)
    con.execute(macros())
    imsc_sql.maintain(con, "history", basket="basket", item="item", min_support=0.2)
    con.execute(macros())
    con.execute("create table old as from imsc.mine('history', 0.2)")
    assert itemsets(con, "old") == found(con, "history")
    for options in ("min_confidence => 0.75", "max_consequent => null, non_redundant => true"):
        rules = con.execute(f"from imsc.rules_of('old', {options})").fetchall()
        assert rules and rules == con.execute(f"from imsc.rules('history', {options})").fetchall()
    imsc_sql.drop(con, "history")
    assert itemsets(con, "imsc.mine('history', 0.7)") == counts("A:7")


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ("from old", ", min_confidence => 1.5", "min_confidence must be from 0 to 1"),
        ("from old where size > 1", "", "Filter the rules, not the itemsets"),
        ("from old union all from old", "", "one whole result"),
    ],
)
def test_rules_of_refuses(db, rows, options, message):
    prepare(db, "", 0.3)
    db.execute(f"create view given as {rows}")
    with pytest.raises(duckdb.Error, match=message):
        db.execute(f"select count(*) from imsc.rules_of('given'{options})").fetchall()


def test_the_stock_client_reads_the_file(tmp_path):
    (tmp_path / "imsc.sql").write_text(macros(), encoding="utf-8")
    with duckdb.connect(tmp_path / "shop.duckdb") as con:
        fill(con, "history", HISTORY)
        fill(con, "increment", "ABD BD BCD", first_key=11)
    script = """.read imsc.sql
        CREATE TABLE old AS FROM imsc.mine('history', 0.30);
        CREATE TABLE new AS FROM imsc.maintained('old', 'history', 'increment', 0.30, 0.35);
        SELECT antecedent[1] || consequent[1] FROM imsc.rules_of('new', min_confidence => 0.7);
    """
    client = ["duckdb", "-bail", "-csv", "-noheader", "shop.duckdb"]
    assert run_command(client, tmp_path, script).split() == ["CB", "DB"]


@needs_data
@pytest.mark.parametrize(
    ("file", "support", "published"), [("retail.dat", 0.002, 2691), ("chess.dat", 0.8, 8227)]
)
def test_published_results(db, file, support, published):
    baskets = [list(map(int, line.split())) for line in (DATA / file).read_text().splitlines()]
    store(db, "history", baskets[:-1000])
    store(db, "increment", baskets[-1000:], first_key=len(baskets))
    db.execute(f"create table old as from imsc.mine('history', {support})")
    call = f"imsc.maintained('old', 'history', 'increment', {support}, {support})"
    assert len(itemsets(db, call)) == published
