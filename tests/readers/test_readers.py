"""What the readers answer, from Python and as stored macros."""

import inspect
import random
from math import inf

import duckdb
import pytest

import imsc_sql
from imsc_sql.readers import interface
from tests import oracle
from tests.readers import oracle as reader_oracle
from tests.readers.support import (
    REFUSALS,
    arrows,
    both_ways,
    in_python,
    in_sql,
    mined,
    records,
    stored,
)
from tests.support import fill, traced

CASES = {
    "tie": ("ab ab ab a c", 2),
    "certain": ("ab ab b", 2),
    "one": ("ae ae a b", 2),
    "redundant": ("abc abc ac b", 2),
    "closed": ("ab" + " c" * 48, 1),
    "repeats": ("ac ac bc bc", 2),
    "nothing": ("a b c", 2),
    # abc > d beats every rule with two of its items, but not a > d.
    "afar": ("abcd abcd abcd abc ab ac bc" + " ad" * 9, 3),
}


@pytest.fixture(scope="module")
def cases():
    with duckdb.connect() as con:
        for name, (baskets, min_count) in CASES.items():
            mined(con, baskets, name, min_count=min_count)
        yield con


@both_ways
@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("tie", {"min_confidence": 0.75}, {"a>b", "b>a"}),
        ("tie", {"min_confidence": "75%"}, {"a>b", "b>a"}),
        ("tie", {"min_confidence": "0.75000000000000000001"}, {"b>a"}),
        ("tie", {"min_lift": 1.25}, {"a>b", "b>a"}),
        ("certain", {"min_confidence": 1}, {"a>b"}),
        ("one", {"consequent": "e", "min_confidence": "2/3", "min_lift": "4/3"}, {"a>e"}),
        ("redundant", {"consequent": "c", "non_redundant": True}, {"a>c", "b>c"}),
        ("redundant", {"antecedent": ["a", "b"], "non_redundant": True}, set()),
        ("afar", {"consequent": "d", "non_redundant": True}, {"a>d", "b>d", "c>d", "bc>d"}),
        ("nothing", {}, set()),
    ],
)
def test_small_cases_of_rules(cases, read, name, options, expected):
    assert arrows(read(cases, "rules", name, **options)) == expected


@both_ways
def test_closed_at_count_one(cases, read):
    closed = read(cases, "itemsets", "closed", kind="closed").fetchall()
    assert closed == [(["c"], 1, 48, 48 / 49), (["a", "b"], 2, 1, 1 / 49)]


@both_ways
def test_an_item_is_recommended_once_and_only_if_missing(cases, read):
    def recommend(items):
        return read(cases, "recommend", "repeats", items, min_confidence=1).fetchall()

    assert recommend(["a", "b"]) == recommend("a") == [("c", 1, 1, ["a"])]
    assert recommend(["a", "unknown", None]) == recommend("a")
    assert recommend(["a", "c"]) == recommend([]) == []


@both_ways
@pytest.mark.parametrize(
    ("reader", "options", "message"),
    [
        ("itemsets", {"kind": "open"}, "kind must be one of all, closed"),
        ("itemsets", {"top": 1.5}, "top must be a whole number"),
        ("rules", {"min_confidence": 75}, "min_confidence must be from 0 to 1"),
        ("rules", {"min_confidence": "nan"}, "min_confidence must be"),
        ("rules", {"min_confidence": 1e-25}, "at most 20 decimals"),
        ("rules", {"min_lift": -1}, "min_lift must be"),
        ("rules", {"max_p_value": "low"}, "max_p_value must be"),
        ("rules", {"max_consequent": 0}, "max_consequent must be"),
        ("rules", {"non_redundant": "no"}, "non_redundant must be true or false"),
        ("rules", {"order_by": "lift; --"}, "order_by must be one of count"),
        ("rules", {"consequent": ["a", "b"]}, "Raise max_consequent"),
        ("changes", {"run": 2}, "no changes for run 2. Those of runs 1 to 1"),
    ],
)
def test_bad_arguments_are_refused_even_with_no_rows(cases, read, reader, options, message):
    with pytest.raises(REFUSALS[read], match=message):
        read(cases, reader, "nothing", **options).fetchall()


@both_ways
def test_an_unknown_model_is_refused_with_the_known_ones(cases, read):
    with pytest.raises(REFUSALS[read], match=r"no model named 'Tie'.*'repeats', 'tie'"):
        read(cases, "rules", "Tie").fetchall()


def test_python_has_the_defaults_of_the_macros():
    for reader, defaults in interface.DEFAULTS.items():
        assert (getattr(imsc_sql, reader).__kwdefaults__ or {}) == defaults
    assert set(inspect.signature(imsc_sql.maintain).parameters) == {
        "con",
        "name",
        *interface.MAINTAIN,
    }


def test_readers_read_no_baskets(cases):
    with traced() as statements:
        result = imsc_sql.rules(cases, "tie", antecedent="a")
    assert arrows(result) == {"a>b"}
    queries = [result.sql_query(), *(statement.sql for statement in statements)]
    assert not any(stored("baskets", "tie").removeprefix("imsc.") in sql for sql in queries)


@both_ways
def test_the_reserve_is_never_seen(con, read):
    mined(con, "ab ab ab a", min_count=4, reserve=0.5)
    assert con.sql(f"select count(*) from {stored('itemsets')}").fetchall() == [(3,)]
    assert read(con, "itemsets", "t", kind="maximal").fetchall() == [(["a"], 1, 4, 1)]
    assert read(con, "rules", "t").fetchall() == read(con, "recommend", "t", "a").fetchall() == []


def random_options(draw):
    options = {
        "min_confidence": draw.choice([0, 0.25, 0.5, 0.6]),
        "max_consequent": draw.choice([1, 2, None]),
        "non_redundant": draw.random() < 0.5,
        "order_by": draw.choice(["lift", "count", "confidence", "conviction", "kulczynski"]),
    }
    extras = {"min_lift": 1, "antecedent": "b", "consequent": "c", "max_p_value": 0.5, "top": 7}
    return options | dict(draw.sample(sorted(extras.items()), draw.randint(0, 2)))


@pytest.mark.parametrize(
    "seed", [1, *(pytest.param(n, marks=pytest.mark.slow) for n in range(2, 6))]
)
def test_every_reader_equals_brute_force(con, seed):
    draw = random.Random(seed)
    staple = ["z"] if seed % 2 else []
    baskets = [draw.sample("abcde", draw.randint(1, 5)) + staple for _ in range(16)]
    limits = {"min_count": draw.randint(3, 5), "max_size": draw.choice([None, None, 3])}
    mined(con, baskets, reserve=0.5, **limits)
    counts = oracle.frequent(baskets, **limits)

    for read in (in_python, in_sql):
        for kind in interface.KINDS:
            contains = draw.choice([[], [], ["a"], ["b", "c"]])
            expected = reader_oracle.condensed(counts, 16, kind).items()
            rows = [(list(s), len(s), n, n / 16) for s, n in expected if set(contains) <= set(s)]
            rows.sort(key=lambda row: (-row[2], row[1], row[0]))
            assert read(con, "itemsets", "t", kind=kind, contains=contains).fetchall() == rows
        for options in (random_options(draw) for _ in range(4)):
            expected = reader_oracle.rules(counts, 16, **options)
            assert records(read(con, "rules", "t", **options)) == list(map(nearly, expected)), (
                options
            )
        basket = draw.sample("abcde", 3)
        expected = reader_oracle.recommendations(counts, 16, basket, 0.4)
        assert read(con, "recommend", "t", basket, min_confidence=0.4).fetchall() == expected

    every_rule = reader_oracle.rules(counts, 16, min_confidence=0)
    assert records(con.sql("from imsc.t_rules")) == list(map(nearly, every_rule))
    assert con.sql("from imsc.t_itemsets").fetchall() == imsc_sql.itemsets(con, "t").fetchall()


def nearly(rule):
    return {
        column: value if isinstance(value, list) else pytest.approx(float(value), rel=1e-9, abs=0)
        for column, value in rule.items()
    }


@pytest.fixture(scope="module")
def rule_with():
    """The rule a > b, if it passes, of a model whose counts are set by hand."""
    with duckdb.connect() as con:
        mined(con, "ab")

        def read_rule(baskets, left, right, both, read=in_python, **options):
            con.execute(f"update {stored('state')} set baskets = {baskets}")
            con.execute(
                f"update {stored('itemsets')} set count = "
                f"case items when ['a'] then {left} when ['b'] then {right} else {both} end"
            )
            options = {"min_confidence": 0, "antecedent": "a"} | options
            return next(iter(records(read(con, "rules", "t", **options))), None)

        yield read_rule


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        ((10, 5, 4, 3), (3 / 5, 3 / 2, 1 / 10, 3 / 2, 2 / 3, 1 / 2, 1 / 3, 27 / 40)),
        ((4, 2, 3, 2), (1, 4 / 3, 1 / 8, inf, 1 / 2, 2 / 3, 1, 5 / 6)),
        ((4, 2, 4, 2), (1, 1, 0, inf, 0, 1 / 2, 0, 3 / 4)),
        ((4, 4, 2, 2), (1 / 2, 1, 0, 1, 0, 1 / 2, 0, 3 / 4)),
    ],
)
def test_measures(rule_with, counts, expected):
    names = "confidence lift leverage conviction zhangs_metric jaccard certainty kulczynski"
    rule = rule_with(*counts)
    assert [rule[name] for name in names.split()] == pytest.approx(expected)


@pytest.mark.parametrize(
    "counts",
    [
        (10, 5, 5, 5),
        (2000, 1000, 1000, 501),
        (2000, 1000, 1000, 500),
        (2000, 1000, 1000, 470),
        (2000, 1000, 1000, 880),
        (2000, 1990, 1985, 1976),
        (1_000_000, 1000, 900, 2),
        (1_000_000, 1000, 900, 100),
    ],
)
def test_p_value_is_accurate_in_both_tails(rule_with, counts):
    expected = float(reader_oracle.p_value(*counts))
    assert rule_with(*counts)["p_value"] == pytest.approx(expected, rel=1e-7, abs=0)


@both_ways
def test_thresholds_are_inclusive_and_exact(rule_with, read):
    assert rule_with(6, 3, 3, 3, read, max_p_value=0.05)
    assert rule_with(25, 25, 7, 7, read, min_confidence=0.28)
    huge = (4 * 10**12, 10**12, 10**12)
    assert rule_with(*huge, 75 * 10**10, read, min_confidence="75%", min_lift=3)
    assert not rule_with(*huge, 75 * 10**10 - 1, read, min_lift=3)


@pytest.mark.slow
@both_ways
def test_rules_that_would_explode_are_refused(con, read):
    mined(con, ["abcdefghijklmno"])
    with pytest.raises(REFUSALS[read], match=r"14,?283,?372 candidate rules.*max_consequent"):
        read(con, "rules", "t", max_consequent=None).fetchall()
    few = read(con, "rules", "t", max_consequent=None, antecedent=list("abcdefghijklmn"))
    assert arrows(few) == {"abcdefghijklmn>o"}


@both_ways
def test_items_are_asked_for_in_their_own_type(con, read):
    con.execute("create table t as from (values (1, 9), (1, 10), (2, 9)) as lines (basket, item)")
    imsc_sql.maintain(con, "t", basket="basket", item="item", min_count=1)
    for asked in (10, "10", [10, 9]):
        assert read(con, "itemsets", "t", contains=asked).fetchall()[-1][0] == [9, 10]
    assert read(con, "recommend", "t", [10]).fetchall() == [(9, 1, 1, [10])]
    for misfit in ("ten", 9.5):
        with pytest.raises(REFUSALS[read], match=f"{misfit}|whole numbers"):
            read(con, "itemsets", "t", contains=misfit).fetchall()


@both_ways
def test_awkward_items_stay_one_item(con, read):
    items = ["[a, b]", "it's", "NULL", " x"]
    mined(con, [[item] for item in items])
    for item in items:
        for asked in (item, [item]):
            assert read(con, "itemsets", "t", contains=asked).fetchall() == [([item], 1, 1, 0.25)]


def test_changes_and_runs_follow_the_model(con):
    mined(con, "ab ac", min_count=2, reserve=0)
    lazy = imsc_sql.itemsets(con, "t")
    fill(con, "t", "b b", first_key=3)
    imsc_sql.maintain(con, "t", min_count=3)
    assert lazy.fetchall() == [(["b"], 1, 3, 0.75)]
    for read in (in_python, in_sql):
        last = read(con, "changes", "t").fetchall()
        assert last == [(["b"], "winner", 1, 3), (["a"], "loser", 2, 2)]
        assert read(con, "changes", "t", run=1).fetchall() == [(["a"], "winner", 0, 2)]
        runs = records(read(con, "runs", "t"))
        assert [(run["run"], run["baskets"]) for run in runs] == [(1, 2), (2, 4)]
        assert read(con, "models").fetchall() == [
            ("t", 2, 4, None, 3, None, 1, runs[1]["finished_at"], "t_itemsets", "t_rules")
        ]


@both_ways
def test_changes_that_are_no_longer_kept_are_refused(con, read, monkeypatch):
    monkeypatch.setattr("imsc_sql.store.runs.KEPT_RUNS", 1)
    mined(con, "a")
    imsc_sql.maintain(con, "t")
    assert read(con, "changes", "t").fetchall() == []
    with pytest.raises(REFUSALS[read], match="runs 2 to 2 are kept"):
        read(con, "changes", "t", run=1).fetchall()


def test_no_models_has_the_columns_of_some(con, cases):
    none, some = imsc_sql.models(con), imsc_sql.models(cases)
    assert none.fetchall() == []
    assert (none.columns, none.types) == (some.columns, some.types)


def test_what_could_match_no_item_is_refused(con):
    mined(con, "ab ab")
    query = con.sql("select 'a' as item")
    mistakes = [(query.fetchall(), "flat list"), (query, "one column"), (b"a", "bytes")]
    for items, cause in mistakes:
        with pytest.raises(imsc_sql.ImscError, match=cause):
            imsc_sql.recommend(con, "t", items)
        with pytest.raises(imsc_sql.ImscError, match=cause):
            imsc_sql.maintain(con, "t", exclude=items)


@pytest.mark.parametrize("item", ["cast(0.1 as float)", "interval '1 day 2.5 seconds'"])
def test_an_item_that_a_reader_gave_can_be_passed_back(con, item):
    imsc_sql.maintain(con, "odd", source=f"select 1 as basket, {item} as item", min_count=1)
    (itemset,) = imsc_sql.itemsets(con, "odd").fetchall()
    assert imsc_sql.itemsets(con, "odd", contains=itemset[0]).fetchall() == [itemset]
