"""Every layout that needs no file reads alike on every engine."""

import pytest

import imsc_sql
from tests.support import counts

NUMBER, TEXT = "integer", "text"


@pytest.mark.parametrize(
    ("columns", "rows", "arguments"),
    [
        ({"a": NUMBER, "b": TEXT}, [(3, "yes"), (1, "no"), (0, None)], {"layout": "onehot"}),
        ({"Things": TEXT}, [("a | b",), ("a",), ("",)], {"item": "things", "separator": "|"}),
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
    ids=["one-hot", "one cell", "slots", "text times"],
)
def test_layouts(db, columns, rows, arguments):
    db.put("sales", rows, columns)
    run = imsc_sql.maintain(db.con, "sales", min_count=1, **arguments)
    assert (run.baskets, db.found("sales")) == (3, counts("a:2 b:1 ab:1"))


def test_lists_of_lists(db):
    run = imsc_sql.maintain(db.con, "m", source=[["it's", '\\"'], ["it's"], []], min_count=2)
    assert (run.baskets, db.found("m")) == (3, {("it's",): 2})
