"""A model that the format 1 release wrote opens whole, and its next run carries everything over."""

import itertools
import random
from collections import defaultdict
from contextlib import suppress

import pytest

import imsc_sql
from imsc_sql import ImscError, ImscWarning
from tests import oracle
from tests.conformance.backends import LINES, lines
from tests.store.release import RefusedError
from tests.support import exhaustive, on_statement, traced

pytestmark = pytest.mark.slow

HISTORY = ["a", "a", "d", "ab", "ac", "cd", "abc", "abc", "bcd", "abcd"]
GROWN = [*HISTORY, "abd", "bd", "bcd"]
LATER = [*GROWN[:-1], "acd", "acd", "e"]

READINGS = [
    ("itemsets", {}),
    ("itemsets", {"kind": "closed", "contains": "b"}),
    ("rules", {"min_confidence": 0.6, "max_consequent": None}),
    ("recommend", {"items": ["b"]}),
    ("changes", {"run": 1}),
    ("changes", {}),
    ("runs", {}),
]
SQL_READINGS = [
    "imsc.itemsets('{}')",
    "imsc.itemsets('{}', kind => 'maximal')",
    "imsc.rules('{}', min_confidence => 0.6)",
    "imsc.recommend('{}', array['b'])",
    "imsc.changes('{}', run => 1)",
    "imsc.changes('{}', run => 2)",
    "imsc.runs('{}') where run <= 2",
    "imsc.{}_itemsets order by items",
    "imsc.{}_rules order by antecedent, consequent",
]


def store_two_runs(db, *names):
    """The paper's first case, in which the second run has a winner and losers."""
    for baskets, support in ((HISTORY, 0.3), (GROWN, 0.35)):
        db.put("sales", lines(baskets))
        for name in names:
            db.old("maintain", name, source="sales", min_support=support)


def read(db, reader, *arguments, **keywords):
    return db.rows(getattr(imsc_sql, reader)(db.con, *arguments, **keywords))


def rounded(rows):
    return [[round(cell, 9) if isinstance(cell, float) else cell for cell in row] for row in rows]


def read_in_sql(db, name):
    readings = SQL_READINGS if db.has_sql_readers else []
    return [rounded(db.sql(f"select * from {reading.format(name)}")) for reading in readings]


def found_in_sql(db, table):
    return {tuple(items): count for items, count in db.sql(f"select items, count from {table}")}


def test_every_reader_gives_what_the_release_gave_and_writes_nothing(db, tmp_path):
    store_two_runs(db, "sales")
    expected = [db.old(reader, "sales", **options) for reader, options in READINGS]
    models, stored, in_sql = db.old("models"), db.stored(), read_in_sql(db, "sales")
    assert all(expected) and all(in_sql)

    with db.read_only():
        for (reader, options), rows in zip(READINGS, expected, strict=True):
            assert rounded(read(db, reader, "sales", **options)) == rounded(rows), reader
        assert read(db, "models") == models
        assert read_in_sql(db, "sales") == in_sql
        assert db.found("sales") == oracle.frequent(GROWN, 0.35)
    assert imsc_sql.verify(db.con, "sales")
    assert imsc_sql.report(db.con, "sales", tmp_path / "report.html").stat().st_size
    assert db.stored() == stored


def test_a_run_with_nothing_changed_keeps_runs_and_changes_and_leaves_the_other_model(db):
    store_two_runs(db, "sales")
    db.old("maintain", "other", source="sales", min_support=0.35)
    runs = db.old("runs", "sales")
    changes = [db.old("changes", "sales", run=run) for run in (1, 2)]
    in_sql = read_in_sql(db, "sales")

    run = imsc_sql.maintain(db.con, "sales")
    assert (run.run, run.scenario, run.baskets) == (3, "unchanged", 13)
    assert (run.added, run.removed, run.winners, run.losers) == (0, 0, 0, 0)
    with db.read_only():
        assert read(db, "runs", "sales")[:2] == runs
        assert [read(db, "changes", "sales", run=run) for run in (1, 2, 3)] == [*changes, []]
        assert read_in_sql(db, "sales") == in_sql
        assert db.found("sales") == db.found("other") == oracle.frequent(GROWN, 0.35)
        if db.has_sql_readers:
            assert found_in_sql(db, "imsc.itemsets('other')") == db.found("other")


@pytest.mark.parametrize("db", ["duckdb"], indirect=True)
def test_the_release_refuses_a_migrated_model_and_still_reads_its_own(db):
    db.put("sales", lines(HISTORY))
    for name in ("sales", "other"):
        db.old("maintain", name, source="sales", min_count=3)
    imsc_sql.maintain(db.con, "sales")
    assert db.old("itemsets", "other") == read(db, "itemsets", "sales")
    with pytest.raises(RefusedError, match="Upgrade imsc_sql"):
        db.old("itemsets", "sales")


@pytest.mark.parametrize(
    "db", ["duckdb", pytest.param("postgres", marks=pytest.mark.postgres)], indirect=True
)
def test_sql_reads_old_and_new_models_side_by_side_and_after_a_drop(db):
    store_two_runs(db, "sales", "other")
    other = read_in_sql(db, "other")
    db.con.execute("create view mine as select * from imsc.sales_itemsets")
    db.put("sales", lines(LATER))
    imsc_sql.maintain(db.con, "sales")
    imsc_sql.maintain(db.con, "fresh", source="sales", min_support=0.35)

    for table in ("imsc.itemsets('sales')", "imsc.sales_itemsets", "mine", "imsc.fresh_itemsets"):
        assert found_in_sql(db, table) == oracle.frequent(LATER, 0.35)
    assert sorted(db.sql("select * from imsc.models()")) == sorted(read(db, "models"))
    assert read_in_sql(db, "other") == other

    db.con.execute("drop view mine")
    imsc_sql.drop(db.con, "sales")
    assert read_in_sql(db, "other") == other
    for name in ("other", "fresh"):
        imsc_sql.drop(db.con, name)
    assert not db.stored()


class InjectedError(Exception):
    pass


def failing_at(statement):
    numbers = itertools.count()

    def fail(_):
        if next(numbers) == statement:
            raise InjectedError

    return on_statement(fail)


def test_the_next_run_is_all_or_nothing(db):
    db.put("sales", lines(GROWN))
    for name in ("rehearsal", "sales"):
        db.old("maintain", name, source="sales", min_support=0.35)
    db.put("sales", lines(LATER))
    with traced() as statements:
        imsc_sql.maintain(db.con, "rehearsal")
    stored, last, failures = db.stored(), len(statements) - 1, 0

    with pytest.raises(ImscError, match="max_itemsets"):
        imsc_sql.maintain(db.con, "sales", min_count=1, max_itemsets=2)
    assert db.stored() == stored

    # Spread evenly, since a migration may write at the start of a run as well as at its end.
    for part in range(1, db.failure_points + 1):
        point = (last - 1) * part // db.failure_points
        with suppress(InjectedError), failing_at(point):
            imsc_sql.maintain(db.con, "sales")
        assert not db.leftovers()
        if db.stored() != stored:
            assert len(read(db, "runs", "sales")) == 2, f"statement {point} left half a run"
            break
        failures += 1
    else:
        old = db.old("itemsets", "sales")
        assert {tuple(items): count for items, _, count, _ in old} == oracle.frequent(GROWN, 0.35)
        assert imsc_sql.maintain(db.con, "sales").run == 2
    assert failures >= db.failure_points - 1
    assert db.found("sales") == oracle.frequent(LATER, 0.35)


SETTINGS = {
    "limits": {"exclude": ["b"], "max_size": 2, "reserve": 0.2, "basket": ["day", "basket"]},
    "watermark and window": {"watermark": "day", "event_time": "day", "keep_last": 3},
    "no reserve": {"reserve": 0},
}


def day_of_sales(day):
    """Twelve baskets, whose favourite items drift from day to day."""
    rng, items = random.Random(day), "abcdefghijkl"[day // 2 :][:6]
    baskets = [rng.sample(items, rng.randint(1, 5)) for _ in range(12)]
    return [(*line, day) for line in lines(baskets, first_key=100 * day)]


def brute_force(rows, min_support, keep_last=None, max_size=None, exclude=None, **_):
    baskets, newest = defaultdict(list), max(day for *_, day in rows)
    for basket, item, day in rows:
        if not keep_last or day > newest - keep_last:
            baskets[basket].append(item)
    return oracle.frequent(baskets.values(), min_support, max_size=max_size, exclude=exclude or ())


@pytest.mark.parametrize("kind", ["watermark and window", *exhaustive("limits", "no reserve")])
def test_settings_are_kept_and_later_changes_equal_brute_force(db, kind):
    settings = {"basket": "basket", "item": "item", "min_support": 0.15, **SETTINGS[kind]}
    columns = LINES | {"day": "integer"}
    rows = [row for day in (1, 2, 3) for row in day_of_sales(day)]
    db.put("sales", rows, columns)
    db.old("maintain", "sales", **settings)
    rows += day_of_sales(4)
    db.put("sales", rows, columns)
    db.old("maintain", "sales")

    # The second needs what the release stored but did not count: old baskets, excluded items.
    undoing = {"keep_last": 9} if "keep_last" in settings else {"exclude": None, "max_size": None}
    steps = [{}, undoing, {"min_support": 0.08}, {"min_support": 0.2}, {}]
    before = brute_force(rows, **settings)
    for day, changed in enumerate(steps[: db.random_steps - 1], 5):
        rows += day_of_sales(day)
        edited = [row for row in rows if row[2] > day - 2 or (row[0] + ord(row[1])) % 11 != day]
        assert edited != rows
        db.put("sales", edited, columns)
        if "watermark" not in settings:  # Under a watermark, old rows are not looked at again.
            rows = edited
        settings |= changed
        run = imsc_sql.maintain(db.con, "sales", **changed)
        after = brute_force(rows, **settings)
        assert db.found("sales") == after
        assert (run.run, run.winners) == (day - 2, len(after.keys() - before.keys()))
        changes = {tuple(items): change for items, change, *_ in read(db, "changes", "sales")}
        assert changes == {
            items: "winner" if items in after else "loser" for items in before.keys() ^ after.keys()
        }
        before = after


def test_with_no_reserve_the_next_run_is_the_papers_first_case(db):
    db.put("sales", lines(HISTORY))
    db.old("maintain", "sales", min_support=0.3, reserve=0)
    db.put("sales", lines(GROWN))
    run = imsc_sql.maintain(db.con, "sales", min_support=0.35)
    assert (run.scenario, run.cpt, run.history_candidates) == ("IMSC1", 3, 1)
    assert db.found("sales") == oracle.frequent(GROWN, 0.35)


@pytest.mark.parametrize("db", ["duckdb"], indirect=True)
@pytest.mark.parametrize(("settings", "in_history"), [({}, 0), ({"reserve": 0}, 1)])
def test_only_an_automatic_reserve_goes_on_sparing_history(db, settings, in_history):
    baskets = ["a", "b"] * 50 + ["ab"] * 99
    db.put("sales", lines(baskets))
    db.old("maintain", "sales", min_count=100, **settings)
    imsc_sql.maintain(db.con, "sales")
    db.put("sales", lines([*baskets, "ab"]))
    run = imsc_sql.maintain(db.con, "sales")
    assert (run.winners, run.history_candidates) == (1, in_history)


@pytest.mark.parametrize("follows_source", [True, False])
def test_a_model_needs_no_source(db, follows_source):
    db.put("sales", lines(GROWN))
    db.old(
        "maintain", "shop", **{"source" if follows_source else "increment": "sales"}, min_count=5
    )
    db.forget("sales")
    baskets, arguments = GROWN, {}
    if follows_source:
        stored = db.stored()
        with pytest.raises(ImscError, match="sales"):
            imsc_sql.maintain(db.con, "shop")
        assert db.stored() == stored
        db.put("arrivals", lines(["bcd", "ae", "ae"], first_key=13))  # The first is held already.
        baskets, arguments = [*GROWN, "ae", "ae"], {"increment": "arrivals"}

    run = imsc_sql.maintain(db.con, "shop", min_count=2, **arguments)
    assert (run.run, run.baskets, run.removed) == (2, len(baskets), 0)
    assert db.found("shop") == oracle.frequent(baskets, min_count=2)


@pytest.mark.parametrize("db", ["duckdb"], indirect=True)
def test_a_file_that_the_release_took_is_not_taken_again(db, tmp_path):
    days = {"monday": HISTORY, "tuesday": ["abd", "bd"], "wednesday": ["bcd"]}
    monday, tuesday, wednesday = files = [str(tmp_path / f"{day}.csv") for day in days]
    for day, baskets in days.items():
        (tmp_path / f"{day}.csv").write_text("".join(f"{','.join(items)}\n" for items in baskets))
    db.old("maintain", "sales", increment=monday, layout="basket", min_count=2)
    db.old("maintain", "sales", increment=tuesday)

    assert imsc_sql.maintain(db.con, "sales", increment=wednesday).added == 1
    for file in files:
        with pytest.warns(ImscWarning):
            assert imsc_sql.maintain(db.con, "sales", increment=file).added == 0
    assert db.found("sales") == oracle.frequent(GROWN, min_count=2)
    imsc_sql.maintain(db.con, "sales", rebuild=True, min_count=1)
    assert db.found("sales") == oracle.frequent(GROWN, min_count=1)
