"""Every layout that needs no file reads alike on every engine."""

import random
from bisect import bisect_right

import numpy as np
import pytest

import imsc_sql
from imsc_sql.engines import engine_for
from tests import oracle
from tests.support import counts

NUMBER, TEXT = "integer", "text"


@pytest.mark.parametrize(
    ("columns", "rows", "arguments"),
    [
        ({"a": NUMBER, "b": TEXT}, [(3, "yes"), (1, "no"), (0, None)], {"layout": "onehot"}),
        ({"Things": TEXT}, [("a | b",), ("a",), ("",)], {"item": "things", "separator": "|"}),
        ({"items": TEXT}, [("{a,b}",), ("{a}",), ("{}",)], {}),
        (
            {"id": NUMBER, "item1": TEXT, "item2": TEXT},
            [(1, "a", "b"), (2, None, "a"), (3, None, None)],
            {},
        ),
        (
            {"basket": NUMBER, "item": TEXT, "sold": TEXT},
            [
                (0, "c", "2024-01-01"),
                (1, "a", "2024-03-01"),
                (1, "b", "2024-03-01"),
                (2, "a", "2024-03-02 10:00:00"),
                (3, None, "2024-03-03"),
            ],
            {"event_time": "sold", "keep_last": "7 days"},
        ),
    ],
    ids=["one-hot", "one cell", "printed", "slots", "text times"],
)
def test_layouts(db, columns, rows, arguments):
    db.put("sales", rows, columns)
    run = imsc_sql.maintain(db.con, "sales", min_count=1, **arguments)
    assert (run.baskets, db.found("sales")) == (3, counts("a:2 b:1 ab:1"))


def test_lists_of_lists(db):
    run = imsc_sql.maintain(db.con, "m", source=[["it's", '\\"'], ["it's"], []], min_count=2)
    assert (run.baskets, db.found("m")) == (3, {("it's",): 2})


def test_lists_as_other_tools_print_them(db):
    cells = [
        '{bread,"it\'s, jam",NULL}',
        'c("bread", "it\'s, jam")',
        "{'bread', \"it's, jam\"}",
        "('bread', 'it\\'s, jam')",
        "['bread'\n \"it's, jam\"]",
        "frozenset({np.str_('bread'), \"it's, jam\"})",
        "('bread',)",
        "bread",
        "character(0)",
        "[7 8]",
        None,
    ]
    db.put("m", list(enumerate(cells)), {"order_id": NUMBER, "items": TEXT})
    run = imsc_sql.maintain(db.con, "m", min_count=1, max_size=1)
    expected = {("bread",): 8, ("it's, jam",): 6, ("7",): 1, ("8",): 1}
    assert (run.baskets, db.found("m")) == (len(cells), expected)


def test_a_matrix(db):
    run = imsc_sql.maintain(db.con, "m", source=np.array([[1, 1], [1, 0], [0, 0]]), min_count=1)
    assert (run.baskets, db.found("m")) == (3, counts("0:2 1:1 01:1"))


def test_a_categorical_table_through_random_changes(db):
    chance = random.Random(13)
    columns = {"id": NUMBER, "age": NUMBER, "pet's": TEXT, "pay": TEXT}

    def answers(step):
        """Later ones reach outside the first range, and hold new values."""
        return (
            chance.choice([None, *range(20 - 10 * step, 40 + 10 * step, 3)]),
            chance.choice([None, "cat", "cat", "dog", f"pet {step}"]),
            chance.choice([None, "0.5", "2,5", "2.4", "1e3"]),
        )

    def items(age, pet, pay):
        ends = ["-inf", *breaks, "inf"]
        place = bisect_right(breaks, age or 0)
        return [
            None if age is None else f"age=[{ends[place]},{ends[place + 1]})",
            pet and f"pet's={pet}",
            pay and ("pay=[2.5,inf)" if pay in {"2,5", "1e3"} else "pay=[-inf,2.5)"),
        ]

    rows = {key: answers(0) for key in range(20)}
    ages = sorted(age for age, _, _ in rows.values() if age is not None)
    breaks = [ages[-(-(len(ages) - 1) * third // 3)] for third in (1, 2)]
    arguments = {"bins": {"pay": [2.5]}, "min_support": 0.1}
    for step in range(1, min(db.random_steps, 8) + 1):
        db.put("m", [(key, *row) for key, row in rows.items()], columns)
        imsc_sql.maintain(db.con, "m", **arguments)
        assert db.found("m") == oracle.frequent([items(*row) for row in rows.values()], 0.1)
        arguments = {}
        for key in chance.sample(sorted(rows), chance.randint(0, 3)):
            del rows[key]
        rows |= {key: answers(step) for key in chance.sample(range(20 + 5 * step), 8)}


def test_a_cell_may_hold_several_answers(db):
    rows = [(1, "a| b", "1|2"), (2, "a||", "1"), (3, None, None), (4, "", "2")]
    db.put("t", rows, {"id": NUMBER, "q": TEXT, "code": TEXT})
    lists = {
        "duckdb": "[7, null, id]",
        "postgres": "array[7, null, id]",
        "spark": "array(7, null, id)",
    }
    source = f"select *, case when id < 3 then {lists[engine_for(db.con).dialect]} end as l from t"
    run = imsc_sql.maintain(
        db.con, "m", source=source, layout="categorical", separator="|", min_count=1
    )
    baskets = [
        ["q=a", "q=b", "code=1", "code=2", "l=7", "l=1"],
        ["q=a", "code=1", "l=7", "l=2"],
        [],
        ["code=2"],
    ]
    assert (run.baskets, db.found("m")) == (4, oracle.frequent(baskets, 0.25))


def test_a_guessed_key_that_spans_stores_is_pointed_out(db):
    rows = [(receipt, "tea", store) for receipt in range(10) for store in "NS"]
    db.put("sales", rows, {"receipt_no": "integer", "product": "text", "store": "text"})
    with pytest.warns(imsc_sql.ImscWarning, match=r"basket=\['store', 'receipt_no'\]"):
        imsc_sql.maintain(db.con, "sales", min_count=2)
