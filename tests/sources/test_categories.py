"""The categorical layout: what is guessed, where numbers are cut, and what a model remembers."""

import math
import random
import warnings
from collections import Counter
from pathlib import Path

import pandas as pd
import pytest

import imsc_sql
from imsc_sql import ImscError, ImscWarning, maintain
from imsc_sql.engines.duckdb import DuckDBEngine
from imsc_sql.sources import open_lines
from tests.cli.running import parsed
from tests.sources.test_sources import baskets_of, opened
from tests.support import DATA, found, needs_data

ANSWERS = "sex,smoker\nf,yes\nm,no\nf,no\n"
AGES = {"age=[-inf,30)": 1, "age=[30,45)": 2, "age=[45,inf)": 1}


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(text, name="a.csv"):
    Path(name).write_text(text)
    return name


def singles(con, name="m"):
    return {items[0]: count for items, count in found(con, name).items() if len(items) == 1}


def items_of(con, source, **arguments):
    return Counter(item for basket in baskets_of(con, source, **arguments) for item in basket)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (ANSWERS, {"sex=f": 2, "sex=m": 1, "smoker=yes": 1, "smoker=no": 2}),
        ("id,size,hot\n1,s,TRUE\n2,s,FALSE\n3,l,TRUE\n", {"size=s": 2, "size=l": 1, "hot": 2}),
        ("sky,air\n" + "sun,dry\nsun,\nrain,\n" * 4, {"sky=sun": 8, "sky=rain": 4, "air=dry": 4}),
        ("q,r\n" + "agree,agree\n" * 3, {"q=agree": 3, "r=agree": 3}),
        (
            "zip,kids,pet\n007,1,a\n007,3+,a\n007,1,a\n",
            {"zip=007": 3, "kids=1": 2, "kids=3+": 1, "pet=a": 3},
        ),
    ],
)
def test_a_table_of_answers_is_guessed(con, text, expected):
    assert items_of(con, saved(text)) == expected


def test_two_columns_that_repeat_the_same_few_pairs_are_answers(con):
    frame = pd.DataFrame({"town": ["a", "b"] * 6, "job": ["x", "x", "y", "y"] * 3})
    assert len(baskets_of(con, frame)) == 12
    assert len(baskets_of(con, frame.drop_duplicates())) == 2
    assert len(baskets_of(con, frame, layout="long")) == 2


def test_a_file_with_no_header(con):
    saved("y,y,n\nn,y,y\n" * 5)
    assert items_of(con, "a.csv", layout="categorical")["column2=y"] == 10


@pytest.mark.parametrize("bins", [2, 3, 7])
def test_bins_cut_where_quantiles_do(con, bins):
    chance = random.Random(bins)
    numbers = sorted(chance.randint(-20, 20) for _ in range(chance.randint(20, 40)))
    breaks = {numbers[math.ceil((len(numbers) - 1) * k / bins)] for k in range(1, bins)}
    settings = opened(con, pd.DataFrame({"n": numbers}), bins=bins)[1].settings
    assert settings.guesses.readings["n"] == list(map(str, sorted(breaks)))


@pytest.mark.parametrize(
    ("cells", "bins", "expected"),
    [
        ("0, 0, 0, 0, 0, 1", 3, {"n=[-inf,1)": 5, "n=[1,inf)": 1}),
        ("5, 5, null", 3, {"n=[5,inf)": 2}),
        ("0.7::float, 0.6, 'nan', 'inf'", {"n": [0.7]}, {"n=[-inf,0.7)": 1, "n=[0.7,inf)": 2}),
        ("1.50, 2.50", 2, {"n=[-inf,2.5)": 1, "n=[2.5,inf)": 1}),
        (f"{2**60}, {2**60 + 1}", 2, {f"n=[-inf,{2**60 + 1})": 1, f"n=[{2**60 + 1},inf)": 1}),
        ("1, 2, 2", "n=values", {"n=1": 1, "n=2": 2}),
        ("'1,5', '2.5'", "n=[2]", {"n=[-inf,2)": 1, "n=[2,inf)": 1}),
    ],
)
def test_bins_at_the_edges(con, cells, bins, expected):
    assert items_of(con, f"select unnest([{cells}]) as n", bins=bins) == expected


def test_breaks_stay_as_they_were_found(con):
    maintain(
        con, "m", source=saved("age,pet\n20,1\n30,2+\n44,1\n45,1\n"), bins={"AGE": 2}, min_count=1
    )
    maintain(con, "m", increment=saved("AGE,pet\n-5,1\n", "b.csv"))
    with pytest.warns(ImscWarning, match="'old', which is not plainly a number"):
        maintain(con, "m", increment=saved("age,pet\n900,1\nold,\n", "c.csv"))
    expected = {"age=[-inf,44)": 3, "age=[44,inf)": 3, "age=old": 1, "pet=1": 5, "pet=2+": 1}
    assert singles(con) == expected


def test_breaks_are_found_anew_when_they_are_dropped_or_bins_changes(con):
    def breaks(settings):
        engine = DuckDBEngine(con)
        with engine.reading():
            return open_lines(engine, "from range(100) t(n)", settings).settings.guesses.readings

    settings = opened(con, "from range(10) t(n)", bins=2)[1].settings
    assert breaks(settings.updated({"bins": 2})) == {"n": ["5"]}
    assert breaks(settings.without_breaks()) == {"n": ["50"]}
    assert breaks(settings.updated({"bins": 3})) == {"n": ["33", "66"]}


def test_a_new_column_is_read_behind_the_watermark_too(con):
    con.execute("create table m as select range as id, range as at, 'a' as x from range(3)")
    maintain(con, "m", layout="categorical", watermark="at", min_count=1)
    con.execute("alter table m add column y boolean default true")
    maintain(con, "m")
    assert singles(con) == {"x=a": 3, "y": 3}


def test_a_misread_table_can_be_made_categorical(con):
    con.execute("create table m as from (values ('a', 'x'), ('a', 'y')) t(town, job)")
    assert maintain(con, "m", min_count=1).baskets == 1
    assert maintain(con, "m", layout="categorical").baskets == 2
    assert maintain(con, "m").scenario == "unchanged"


@pytest.mark.parametrize(
    "bins", ["{'age': [30, 45]}", "map {'age': [30.0, 45]}", "'age=30,45'", "'{\"age\": [30, 45]}'"]
)
def test_from_sql(con, bins):
    con.execute("create table m as select unnest([29, 30, 44, 45]) as age, 'x' as pet")
    call = f"call maintain('m', columns => ['age'], bins => {bins}, min_count => 1)"
    imsc_sql.load(con).execute(call).fetchall()
    assert singles(con) == AGES


def test_from_the_shell():
    saved("age,n,pet\n29,1,x\n30,1,x\n44,1,x\n45,NA,x\n")
    flags = "--columns age --columns n --bins age=30,45 --bins n=values --null-values NA"
    rows = parsed(f"mine a.csv {flags} --min-count 2 --max-size 1 --itemsets")
    assert {row["items"][0]: row["count"] for row in rows} == {"n=1": 3, "age=[30,45)": 2}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"bins": 1}, "from 2 to"),
        ({"bins": {"n": [2, 1]}}, "must rise"),
        ({"bins": {"n": ["1); drop"]}}, "its breaks"),
        ({"bins": {"m": 2}}, "no column 'm' for `bins`"),
        ({"bins": {"w": 2}}, "no plain numbers"),
        ({"bins": {"n": 2}, "columns": "w"}, "gives no items"),
        ({"bins": 2, "layout": "long"}, "for the categorical layout"),
        ({"columns": ["x"]}, "no column 'x' for `columns`"),
    ],
)
def test_bad_arguments(con, arguments, message):
    with pytest.raises(ImscError, match=message):
        opened(con, "select 1 as n, 'a' as w", **arguments)


@needs_data
@pytest.mark.slow
def test_the_published_rules_of_the_income_survey(con):
    run = maintain(con, "m", source=DATA / "IncomeESL.csv", min_support=0.1)
    assert (run.baskets, len(imsc_sql.rules(con, "m", min_confidence=0.9))) == (8993, 457)
    assert len(items_of(con, DATA / "IncomeESL.csv")) == 84


@needs_data
def test_the_published_bins_of_iris(con):
    items = items_of(con, DATA / "iris.arff")
    bins = [items[f"sepallength={bin}"] for bin in ("[-inf,5.4)", "[5.4,6.3)", "[6.3,inf)")]
    assert bins == [46, 53, 51]


@needs_data
def test_the_published_itemsets_of_the_weather(con):
    maintain(con, "m", source=DATA / "weather.nominal.arff", min_count=2)
    assert Counter(map(len, found(con, "m"))) == {1: 12, 2: 47, 3: 39, 4: 6}


def test_the_watermark_gives_no_items_in_an_increment_either(con):
    row = "select {0} as id, {0} as seen, 'a' as x".format
    maintain(con, "m", source=row(1), layout="categorical", watermark="seen", min_count=1)
    maintain(con, "m", increment=row(2))
    assert singles(con) == {"x=a": 2}


@pytest.mark.parametrize("spelling", ["{}0,200.5", "${}", "{}0 200"])
def test_numbers_that_cannot_be_read_are_pointed_out(con, spelling):
    saved("pay;pet\n" + "".join(f"{spelling.format(n)};a\n" for n in range(1, 6)))
    with pytest.warns(ImscWarning, match="'pay' .* has no bins"):
        assert items_of(con, "a.csv", layout="categorical")[f"pay={spelling.format(1)}"] == 1


def test_a_word_among_measurements_leaves_their_bins(con):
    saved("n\nlost\n" + "".join(f"{n}\n" for n in range(12)))
    with pytest.warns(ImscWarning, match="'lost'"):
        assert items_of(con, "a.csv", bins=2) == {"n=lost": 1, "n=[-inf,6)": 6, "n=[6,inf)": 6}


def test_only_a_rebuild_moves_the_breaks(con):
    con.execute("create table m as from range(10) t(n)")
    maintain(con, "m", bins=2, min_count=1)
    con.execute("insert into m from range(10, 100)")
    maintain(con, "m")
    assert singles(con) == {"n=[-inf,5)": 5, "n=[5,inf)": 95}
    maintain(con, "m", rebuild=True)
    assert singles(con) == {"n=[-inf,50)": 50, "n=[50,inf)": 50}


@pytest.mark.parametrize("increment", [None, "select 7 as n, 'a' as x"])
@pytest.mark.parametrize("change", [{"bins": 4}, {"columns": "x"}])
def test_other_bins_or_columns_need_the_whole_source(con, increment, change):
    maintain(con, "m", increment="select range as n, 'a' as x from range(9)", bins=2, min_count=1)
    with pytest.raises(ImscError, match=f"other `{next(iter(change))}`"):
        maintain(con, "m", increment=increment, **change)


def test_bins_given_twice_are_refused(con):
    with pytest.raises(ImscError, match="given twice"):
        maintain(con, "m", source="select 1 as n", bins=["30", "45"])


def warnings_of(call, *args, **arguments):
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", ImscWarning)
        call(*args, **arguments)
    return "\n".join(str(note.message) for note in notes)


def test_several_answers_in_a_file_are_not_decimals(con):
    saved('q,n\n"1,2",1.5\n2,2.5\n')
    expected = {"q=1": 1, "q=2": 2, "n=[-inf,2.5)": 1, "n=[2.5,inf)": 1}
    assert items_of(con, "a.csv", bins=2, separator=",") == expected


def test_a_list_among_answers(con):
    frame = pd.DataFrame({"q": [["a", "b"], [], None], "r": ["x"] * 3, "s": ["y"] * 3})
    assert "pass layout='categorical'" in warnings_of(opened, con, frame)
    assert not warnings_of(opened, con, frame.rename(columns={"q": "items"}))
    assert baskets_of(con, frame, columns="q") == [[], [], ["q=a", "q=b"]]
    with pytest.raises(ImscError, match="lists have no bins"):
        opened(con, frame, bins={"q": 2})


@pytest.mark.parametrize(
    ("cells", "arguments", "message"),
    [
        (["a", "b", "a;b"], {}, "pass separator=';'"),
        (["no", "Yes, often", "Yes, once"], {}, None),
        (["no"] * 30 + [f"note {n}" for n in range(30)], {}, "Nearly all values differ in 'q'"),
        (pd.date_range("2026", periods=30), {}, "Nearly all values differ in 'q'"),
        (pd.date_range("2026", periods=30), {"columns": "q"}, None),
        ([f"town {n}" for n in range(40)] * 2, {}, None),
        (["a"], {"exclude": "q"}, "To leave out a column"),
        ([f"{n}" for n in range(1, 30)], {}, "name it in `bins`"),
        (["007", *map(str, range(30))], {}, "If they are codes"),
        (["007", *map(str, range(30))], {"bins": "q=values"}, None),
    ],
)
def test_a_first_run_points_out_columns_that_are_likely_misread(con, cells, arguments, message):
    arguments = {"source": pd.DataFrame({"q": cells}), "layout": "categorical", **arguments}
    said = warnings_of(opened, con, **arguments)
    assert message in said if message else not said


def test_a_key_that_repeats_is_pointed_out(con):
    frame = pd.DataFrame({"Response ID": [1, 2, 2], "q": ["a", "b", "b"]})
    with pytest.warns(ImscWarning, match="'2' in the column 'Response ID', so it was not taken"):
        assert len(baskets_of(con, frame, columns="q")) == 3
    frame = pd.DataFrame({"Session": ["am", "pm", "pm"], "q": ["a", "b", "b"]})
    assert not warnings_of(opened, con, frame, layout="categorical")


def test_intervals_and_periods_are_read_as_their_text(con):
    months = pd.PeriodIndex(["2026-01", None], freq="M")
    frame = pd.DataFrame({"age": pd.cut([20, 400], [0, 30, 99]), "month": months})
    before = frame.copy()
    assert baskets_of(con, frame, layout="categorical") == [[], ["age=(0, 30]", "month=2026-01"]]
    pd.testing.assert_frame_equal(frame, before)
    with pytest.raises(ImscError, match="complex128"):
        opened(con, frame.assign(z=1j))


def test_an_increment_that_edits_rows_or_renames_a_column_is_pointed_out(con):
    frame = pd.DataFrame({"id": [1, 2], "region": ["N", "S"], "plan": ["a", "b"], "x": "y"})
    maintain(con, "m", source=frame, layout="categorical", min_count=1)

    def said(increment):
        return warnings_of(maintain, con, "m", increment=increment)

    assert not said(frame)
    assert "changed 1 row that" in said(frame.assign(region=["N", "W"]))
    renamed = frame.assign(id=[3, 4]).rename(columns={"plan": "plan2"})
    assert "lacks 'plan' and has 'plan2'" in said(renamed)
    assert not said(renamed)


def test_a_word_among_numbers_is_read_alike_in_a_frame_and_a_file(con):
    frame = pd.DataFrame({"n": [*range(12), "lost"]})
    frame.to_csv("a.csv", index=False)
    with pytest.warns(ImscWarning, match="'lost'.* make it NULL"):
        assert items_of(con, frame, bins=2) == items_of(con, "a.csv", bins=2)
    assert "`null_values`" in warnings_of(maintain, con, "m", source="a.csv", bins=2, min_count=1)
    assert not warnings_of(maintain, con, "m")
    with pytest.raises(ImscError, match="strip currency signs"):
        opened(con, "select '$10,400' as n", bins={"n": 3})
