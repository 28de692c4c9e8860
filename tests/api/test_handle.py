"""mine(), Model, and what its readers return."""

import gc
import inspect

import duckdb
import pyarrow
import pytest

import imsc_sql
from imsc_sql import ImscError, Model
from tests import oracle
from tests.support import fill, found

BASKETS = [list(basket) for basket in ("ab", "ab", "abc", "ac", "b")]
FUNCTIONS = [
    name
    for name in imsc_sql.__all__
    if inspect.isfunction(export := getattr(imsc_sql, name))
    and list(inspect.signature(export).parameters)[:2] == ["con", "name"]
]


@pytest.fixture(scope="module")
def model():
    return imsc_sql.mine(BASKETS)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_of_a_model_is_a_method_with_its_arguments_and_help(model, name):
    function, method = getattr(imsc_sql, name), getattr(model, name)
    theirs = list(inspect.signature(function).parameters.values())
    assert list(inspect.signature(method).parameters.values()) == theirs[2:]
    assert method.__doc__.splitlines()[0] == function.__doc__.splitlines()[0]
    assert "con: " not in method.__doc__


def test_mine_takes_the_options_of_maintain():
    ours, theirs = (
        list(inspect.signature(each).parameters) for each in (imsc_sql.mine, imsc_sql.maintain)
    )
    assert ours[0] == "source"
    assert set(ours) == set(theirs) - {"con", "increment", "rebuild"}


def test_mine_needs_no_threshold(model):
    assert found(model.con, model.name) == oracle.frequent(BASKETS, "2/5")
    assert model.describe()["top_itemsets"] == 1000


def test_a_model_is_kept_up_and_knows_its_last_run():
    model = imsc_sql.mine(duckdb.sql("select unnest(?) as items", params=[BASKETS]), min_count=2)
    assert (model.run.scenario, model.run.baskets) == ("mine", 5)
    assert model.maintain(increment=[["b", "c"]]) == model.run
    assert found(model.con, model.name) == oracle.frequent([*BASKETS, "bc"], "2/6")
    assert imsc_sql.maintain(model.con, model.name) == model.run
    assert model.verify()
    model.drop()
    assert "There is no model" in repr(model)


def test_a_result_is_the_engines_with_a_display(model):
    native = imsc_sql.rules(model.con, model.name)
    result = model.rules()
    assert type(native) is type(result.native) is duckdb.DuckDBPyRelation
    assert result.columns == native.columns
    assert list(result) == result.fetchall() == native.fetchall()
    assert len(result) == len(result.to_arrow_table()) == 4
    assert repr(result.filter("confidence = 1").select("antecedent")).endswith("\n{c}")
    assert len(result.union(result)) == 8
    assert "df" in dir(result)


def test_a_result_is_taken_wherever_the_engines_is(model):
    best = model.rules(top=1)
    for measured in (
        model.measure(rules=best),
        imsc_sql.measure(model.con, model.name, rules=best),
    ):
        assert [row[:2] for row in measured.fetchall()] == [row[:2] for row in best]


def test_a_result_becomes_mlxtends_frame(model):
    assert len(imsc_sql.to_mlxtend(model.rules())) == 4


def test_a_result_outlives_its_model():
    result = imsc_sql.mine(BASKETS, min_count=4, name="shop").itemsets()
    gc.collect()
    assert result.fetchall() == [(["a"], 1, 4, 0.8), (["b"], 1, 4, 0.8)]


def test_a_model_that_is_not_there_is_refused_at_once(model):
    with pytest.raises(ImscError, match="Models in this database: 'baskets'"):
        Model(model.con, "basket")
    with pytest.raises(ImscError, match="not None"):
        imsc_sql.mine(None)


@pytest.mark.parametrize("call", [imsc_sql.maintain, imsc_sql.drop, imsc_sql.rules, Model])
def test_data_in_place_of_a_name_is_not_printed(con, call):
    data = {"a Table": pyarrow.table({"item": ["jam"]}), "a list": [["jam"]] * 1000}
    for words, value in data.items():
        with pytest.raises(ImscError, match=f"not {words}. To mine data") as refusal:
            call(con, value)
        assert "jam" not in str(refusal.value)


@pytest.mark.parametrize("option", ["source", "item", "basket", "min_support", "layout"])
def test_no_error_prints_a_huge_value(con, option):
    fill(con, "sales", "ab")
    with pytest.raises(ImscError) as refusal:
        imsc_sql.maintain(con, "sales", **{option: "x" * 100_000})
    assert len(str(refusal.value)) < 1200
