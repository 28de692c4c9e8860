"""Users' text stays text on every engine."""

import pytest

import imsc_sql
from tests import oracle
from tests.conformance.backends import lines

AWKWARD = [
    "it's",
    'say "hi"',
    "back\\slash\\",
    "\\'; select 1; --",
    "100% %s %(x)s",
    ":name $1 $$ ${x}",
    "{a,b} {{ c }}",
    "a.b",
    "`tick`",
    "NULL",
    "",
    " padded ",
    "Zebra",
    "apple",
    "Äpfel",
    "牛乳 🥛",
    "line\nbreak",
    "long" * 1000,
]


def test_awkward_items_come_back_exact_and_sorted_by_code_point(db):
    baskets = [AWKWARD[start : start + 3] for start in range(len(AWKWARD))] * 2
    db.put("sales", lines(baskets[:-8]))
    settings = {"min_count": 2, "exclude": ["back\\slash\\", "100% %s %(x)s"]}
    imsc_sql.maintain(db.con, "sales", basket="basket", item="item", reserve=0, **settings)
    db.put("sales", lines(baskets))
    imsc_sql.maintain(db.con, "sales")
    assert db.found("sales") == oracle.frequent(baskets, **settings)


def test_awkward_keys_survive_as_the_last_key_seen(db):
    columns = {"basket": "text", "item": "text"}
    rows = [(key, item) for key in ["a", "z\\'%s"] for item in "xy"]
    db.put("sales", rows, columns)
    imsc_sql.maintain(db.con, "sales", basket="basket", item="item", min_count=2)
    db.put("sales", [*rows, ("zz", "x")], columns)
    assert imsc_sql.maintain(db.con, "sales").added == 1
    assert db.found("sales") == {("x",): 3, ("y",): 2, ("x", "y"): 2}


def test_awkward_model_and_column_names(db):
    model = 'It\'s "a" \\ 100%s :m.n $$ `Ünï` 模型 ' + "long" * 40
    basket, item = 'Order "No". it\'s', "商品 %s \\ :x `y`"
    db.put("sales", lines("ab ab c"), {basket: "integer", item: "text"})
    imsc_sql.maintain(db.con, model, source="sales", basket=basket, item=item, min_count=2)
    assert imsc_sql.maintain(db.con, model).scenario == "unchanged"
    assert db.found(model) == {("a",): 2, ("b",): 2, ("a", "b"): 2}


def test_models_that_differ_only_in_case_or_far_along_are_apart(db):
    db.put("sales", lines("ab ab a"))
    names = {"n" * 70 + "a": 2, "n" * 70 + "A": 3}
    for name, least in names.items():
        imsc_sql.maintain(db.con, name, source="sales", min_count=least)
    assert [len(db.found(name)) for name in names] == [3, 1]


def test_awkward_table_names(db):
    if not db.takes_any_table_name:
        pytest.skip("the engine's own catalog refuses such names")
    table = 'Order "Lines".it\'s 100%s \\ 表'
    db.put(table, lines("ab ab c"))
    assert imsc_sql.maintain(db.con, table, min_count=2).itemsets == 3
